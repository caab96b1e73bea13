//! x
mod codegen;
mod dist;
fn main() -> anyhow::Result<()> {
    let sh = xshell::Shell::new()?;
    codegen::run(&sh, codegen::REGISTRY, false)?;
    dist::build(&sh)?;
    Ok(())
}
