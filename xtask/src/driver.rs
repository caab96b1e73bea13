//! The Vulkan drivers that tests can be run on.

use std::path::PathBuf;

use anyhow::Result;
use xshell::Shell;

use crate::system::{self, Need};

#[derive(Clone, Copy, Default, clap::ValueEnum)]
pub enum Driver {
    /// The machine's own, or else lavapipe
    #[default]
    System,
    /// lavapipe, passing for a discrete GPU with no 24-bit depth. Frames go through a swapchain
    StandIn,
    Swiftshader,
    /// The lavapipe of Mesa 26.2. Unlike Debian 12's it lets a shader's loop run for ever, as a GPU does
    #[value(name = "lavapipe-26")]
    Lavapipe26,
}

impl Driver {
    /// Returns part of its device's name.
    pub fn choose(self, sh: &Shell) -> Result<&'static str> {
        match self {
            Self::System => Ok(""),
            Self::StandIn => {
                sh.set_var("VK_ICD_FILENAMES", system::stand_in(sh)?);
                sh.set_var("DRIVER_TRAITS", "discrete,no-d24");
                Ok("stand-in")
            }
            Self::Swiftshader => {
                system::provide(sh, &[Need::SwiftShader])?;
                sh.set_var("VK_ICD_FILENAMES", "/usr/lib/chromium/vk_swiftshader_icd.json");
                Ok("SwiftShader")
            }
            Self::Lavapipe26 => {
                sh.set_var("VK_ICD_FILENAMES", lavapipe_26(sh)?);
                Ok("llvmpipe")
            }
        }
    }
}

/// Installs it if need be, and returns its manifest.
fn lavapipe_26(sh: &Shell) -> Result<PathBuf> {
    let folder = system::conda_packages(sh, "lavapipe-26", &["mesa-lavapipe=26.2"])?;
    Ok(folder.join(format!("share/vulkan/icd.d/lvp_icd.{}.json", std::env::consts::ARCH)))
}
