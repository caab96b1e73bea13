//! `glbegin.toml`: keys at the top apply to every program, and a table named for a program's file to that one.

use std::io::ErrorKind;
use std::ops::Range;
use std::path::{Path, PathBuf};

use etcetera::BaseStrategy;
use toml::Spanned;
use toml::de::{DeString, DeTable, DeValue};

use super::table::{SETTINGS, Scope, Settings};
use super::{Origin, Sources};

const NAME: &str = "glbegin.toml";

pub struct File {
    pub path: PathBuf,
    /// Whether it came with the program, perhaps from a stranger.
    is_beside_program: bool,
}

/// The files that may apply to a program. A later one overrides an earlier.
pub fn for_program(program: &Path) -> Vec<File> {
    let users = etcetera::choose_base_strategy().map(|folders| folders.config_dir().join(NAME));
    let users = users.ok().map(|path| File { path, is_beside_program: false });
    let beside = File { path: program.with_file_name(NAME), is_beside_program: true };
    let beside = Some(beside).filter(|beside| users.as_ref().is_none_or(|users| users.path != beside.path));
    users.into_iter().chain(beside).collect()
}

/// A name as tables and programs are compared: in lower case, and without `.exe`.
fn plain_name(name: &str) -> String {
    let name = name.to_lowercase();
    name.strip_suffix(".exe").unwrap_or(&name).to_owned()
}

struct Entry<'a> {
    /// The names of the tables that it is in. TOML reads `[game.exe]` as one table in another.
    tables: Vec<&'a str>,
    key: &'a Spanned<DeString<'a>>,
    value: &'a Spanned<DeValue<'a>>,
}

fn collect_entries<'a>(table: &'a DeTable<'a>, tables: &[&'a str], entries: &mut Vec<Entry<'a>>) {
    for (key, value) in table {
        match value.get_ref() {
            DeValue::Table(inner) => collect_entries(inner, &[tables, &[key.get_ref()]].concat(), entries),
            _ => entries.push(Entry { tables: tables.to_vec(), key, value }),
        }
    }
}

/// A value as a variable would give it. A list is joined by commas.
fn as_text(value: &Spanned<DeValue>, source: &str) -> String {
    match value.get_ref() {
        DeValue::String(text) => text.to_string(),
        DeValue::Array(items) => Vec::from_iter(items.iter().map(|item| as_text(item, source))).join(","),
        _ => source[value.span()].to_owned(),
    }
}

impl File {
    pub fn read_into(&self, sources: &mut Sources, program: &Path) {
        match std::fs::read(&self.path) {
            Ok(bytes) => self.parse_into(sources, &bytes, &program.file_name().unwrap_or_default().to_string_lossy()),
            Err(error) if error.kind() == ErrorKind::NotFound => {}
            Err(error) => sources.problems.push(format!("{}: {error}", self.path.display())),
        }
    }

    /// Applies what is sound, and notes a problem for each line that is not.
    fn parse_into(&self, sources: &mut Sources, bytes: &[u8], program: &str) {
        let (text, encoding, _) = encoding_rs::UTF_8.decode(bytes);
        let line_of = |span: Range<usize>| text.bytes().take(span.start).filter(|&byte| byte == b'\n').count() + 1;
        let (table, errors) = DeTable::parse_recoverable(&text);
        let unreadable = text
            .match_indices([char::REPLACEMENT_CHARACTER, '\0'])
            .map(|(at, _)| (line_of(at..at), format!("this is not {}; save the file as UTF-8", encoding.name())));
        let malformed = errors.iter().map(|error| (error.span().map_or(1, line_of), error.message().to_owned()));
        let mut problems = Vec::from_iter(unreadable.chain(malformed));

        let mut entries = Vec::new();
        collect_entries(table.get_ref(), &[], &mut entries);
        entries.sort_by_key(|entry| entry.key.span().start);
        for Entry { tables, key, value } in entries {
            let (line, value) = (line_of(key.span()), as_text(value, &text));
            if problems.iter().any(|&(bad_line, _)| bad_line == line) {
                continue;
            }
            let applies = tables.is_empty() || plain_name(&tables.join(".")) == plain_name(program);
            match self.check(key.get_ref(), &value) {
                Ok(setting) if applies => sources.set(setting, value.into(), Origin::File(self.path.clone(), line)),
                Ok(_) => {}
                Err(cause) => problems.push((line, cause)),
            }
        }
        problems.sort_by_key(|&(line, _)| line);
        problems.dedup_by_key(|&mut (line, _)| line);
        let messages = problems.iter().map(|(line, cause)| format!("{}, line {line}: {cause}", self.path.display()));
        sources.problems.extend(messages);
    }

    fn check(&self, key: &str, value: &str) -> Result<&'static super::Setting, String> {
        let setting = SETTINGS.iter().find(|setting| setting.key == key);
        let setting = setting.ok_or_else(|| format!("there is no setting `{key}`"))?;
        if setting.scope == Scope::Run {
            Err(format!("`{key}` is for one run; give it as {}, or as an option", setting.variable()))
        } else if setting.is_path && self.is_beside_program {
            Err(format!("a file beside a program cannot set `{key}`, which names a place to write to"))
        } else if !(setting.set)(&mut Settings::default(), value.as_ref()) {
            Err(format!("`{key}` is `{value}`, but must be {}", setting.expected))
        } else {
            Ok(setting)
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(bytes: &[u8], program: &str, is_beside_program: bool) -> Sources {
        let mut sources = Sources::default();
        File { path: NAME.into(), is_beside_program }.parse_into(&mut sources, bytes, program);
        sources
    }

    #[test]
    fn a_table_applies_to_its_program_in_any_case_and_with_or_without_exe() {
        let text = b"swap_interval = 1\n[Game.EXE]\nswap_interval = 2\n[quake.x86]\nswap_interval = 3\n['my tool']\nswap_interval = 4";
        for (program, expected) in [("game", 2), ("GAME.exe", 2), ("quake.x86", 3), ("My Tool.exe", 4), ("quake", 1)] {
            let Sources { settings, problems, .. } = parse(text, program, true);
            assert_eq!((settings.swap_interval, problems), (Some(expected), vec![]), "{program}");
        }
    }

    #[test]
    fn a_file_reads_the_same_in_each_of_notepads_unicode_encodings() {
        let text = "\u{feff}# caf\u{e9}\r\ndevice = \"\u{e9}\"\r\nversion = 1.4\r\nstats = true";
        let wide = |bytes: fn(u16) -> [u8; 2]| Vec::from_iter(text.encode_utf16().flat_map(bytes));
        for bytes in [text.into(), text[3..].into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes)] {
            let Sources { settings, problems, .. } = parse(&bytes, "game", true);
            assert_eq!((settings.device.as_deref(), settings.stats, problems), (Some("\u{e9}"), Some(true), vec![]));
            assert_eq!(settings.version.map(|version| version.0), Some([1, 4]));
        }
    }

    #[test]
    fn a_bad_line_is_named_with_its_cause_and_the_others_apply() {
        let cases: [(&[u8], &str); 7] = [
            (b"colour = 1", "there is no setting `colour`"),
            (b"swap_interval = -1", "`swap_interval` is `-1`, but must be a whole number"),
            (b"device = \"caf\xe9\"", "this is not UTF-8"),
            (b"device = one", "must be quoted"),
            (b"device = \"C:\\games\"", "escape"),
            (b"shaders = \"here\"", "cannot set `shaders`"),
            (b"screenshot = \"here\"", "is for one run"),
        ];
        for (line, cause) in cases {
            let Sources { settings, problems, .. } =
                parse(&[b"stats = true\n", line, b"\ncache = 0"].concat(), "", true);
            assert_eq!(settings, Settings { stats: Some(true), cache: Some(false), ..Settings::default() });
            let [problem] = &problems[..] else { panic!("{problems:?}") };
            assert!(problem.starts_with("glbegin.toml, line 2: ") && problem.contains(cause), "{problem}");
        }
        assert_eq!(parse(b"shaders = 'here'", "", false).settings.shaders, Some("here".into()));
    }
}
