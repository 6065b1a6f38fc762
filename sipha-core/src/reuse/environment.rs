//! Options from the `SIPHA_*` environment variables.

use std::fmt;
use std::str::FromStr;

use crate::ParseOptions;

impl ParseOptions {
    /// The defaults, changed by those of these environment variables that are set and not empty:
    ///
    /// | variable | sets |
    /// | --- | --- |
    /// | `SIPHA_MAX_EDIT_SIZE` | `max_edit_size` |
    /// | `SIPHA_MAX_DIRTY_REGIONS` | `max_dirty_regions` |
    /// | `SIPHA_MAX_AFFECTED_RATIO` | `max_affected_ratio` |
    /// | `SIPHA_DISABLE_INCREMENTAL` | the opposite of `incremental` |
    /// | `SIPHA_DEBUG_INCREMENTAL` | `trace` |
    ///
    /// Nothing else in the library reads the environment.
    ///
    /// # Errors
    ///
    /// If a variable has a value that it cannot have.
    pub fn from_env() -> Result<Self, SettingError> {
        let defaults = Self::default();
        let whole = |name| setting(name, "a whole number", |it| usize::from_str(it).ok());
        let ratio = setting("SIPHA_MAX_AFFECTED_RATIO", "a number from 0 to 1", |it| {
            f64::from_str(it).ok().filter(|ratio| (0.0..=1.0).contains(ratio))
        })?;
        Ok(Self {
            max_edit_size: whole("SIPHA_MAX_EDIT_SIZE")?.unwrap_or(defaults.max_edit_size),
            max_dirty_regions: whole("SIPHA_MAX_DIRTY_REGIONS")?
                .unwrap_or(defaults.max_dirty_regions),
            max_affected_ratio: ratio.unwrap_or(defaults.max_affected_ratio),
            incremental: !switch("SIPHA_DISABLE_INCREMENTAL")?,
            trace: switch("SIPHA_DEBUG_INCREMENTAL")?,
            ..defaults
        })
    }
}

fn switch(name: &'static str) -> Result<bool, SettingError> {
    let switch = setting(name, "1 or 0", |it| match it.to_ascii_lowercase().as_str() {
        "1" | "true" | "yes" | "on" => Some(true),
        "0" | "false" | "no" | "off" => Some(false),
        _ => None,
    })?;
    Ok(switch.unwrap_or(false))
}

fn setting<T>(
    name: &'static str,
    expected: &'static str,
    parse: impl Fn(&str) -> Option<T>,
) -> Result<Option<T>, SettingError> {
    let value = std::env::var_os(name).unwrap_or_default().to_string_lossy().trim().to_owned();
    if value.is_empty() {
        return Ok(None);
    }
    parse(&value).map(Some).ok_or(SettingError { name, value, expected })
}

/// An environment variable has a value that it cannot have.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SettingError {
    name: &'static str,
    value: String,
    expected: &'static str,
}

impl fmt::Display for SettingError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{} must be {}, not {:?}", self.name, self.expected, self.value)
    }
}

impl std::error::Error for SettingError {}
