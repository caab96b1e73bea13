//! The options of `glbegin run` that stand for the library's settings.

use std::collections::BTreeMap;
use std::ffi::OsString;

use clap::builder::{OsStringValueParser, TypedValueParser};
use clap::{Arg, ArgGroup, ArgMatches, Args, Command, FromArgMatches};

use crate::settings::{SETTINGS, Setting, Settings};

pub struct SettingOptions {
    pub settings: Settings,
    /// The variables that pass the settings on to the program.
    pub variables: BTreeMap<String, OsString>,
}

fn argument(setting: &'static Setting) -> Arg {
    let parser = OsStringValueParser::new().try_map(|text| {
        let is_valid = text.is_empty() || (setting.set)(&mut Settings::default(), &text);
        if is_valid { Ok(text) } else { Err(format!("{} must be {}", setting.variable(), setting.expected)) }
    });
    let (option, value_name) = setting.option.split_once(' ').unwrap_or((setting.option, "1|0"));
    let argument = Arg::new(setting.key).long(option).value_name(value_name).value_parser(parser);
    let argument = argument.env(setting.variable()).help(setting.description()).help_heading("Settings");
    if setting.is_switch { argument.num_args(0..=1).require_equals(true).default_missing_value("1") } else { argument }
}

impl Args for SettingOptions {
    fn augment_args(command: Command) -> Command {
        command
            .args(SETTINGS.iter().map(argument))
            .group(ArgGroup::new("picture").args(["screenshot", "expect"]).multiple(true))
            .mut_arg("frame", |frame| frame.requires("picture"))
            .mut_arg("update", |update| update.requires("expect"))
            .mut_arg("tolerance", |tolerance| tolerance.requires("expect"))
    }

    fn augment_args_for_update(command: Command) -> Command {
        Self::augment_args(command)
    }
}

impl FromArgMatches for SettingOptions {
    fn from_arg_matches(matches: &ArgMatches) -> Result<Self, clap::Error> {
        let mut options = Self { settings: Settings::default(), variables: BTreeMap::new() };
        options.update_from_arg_matches(matches).map(|()| options)
    }

    fn update_from_arg_matches(&mut self, matches: &ArgMatches) -> Result<(), clap::Error> {
        for setting in SETTINGS {
            let Some(text) = matches.get_one::<OsString>(setting.key).filter(|text| !text.is_empty()) else { continue };
            // The program may change its directory.
            let text = if setting.is_path { std::path::absolute(text)?.into() } else { text.clone() };
            (setting.set)(&mut self.settings, &text);
            self.variables.insert(setting.variable(), text);
        }
        Ok(())
    }
}
