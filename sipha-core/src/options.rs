//! The settings of a parse.

use std::fmt;
use std::str::FromStr;

use crate::Cancellation;
use crate::reuse::budget::ReuseBudget;
use crate::reuse::region::PADDING;

/// The settings of a parse. Apart from the size limit and cancellation, they change how long it
/// takes and never what it gives.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct ParseOptions {
    /// The most bytes that a text may have. Default: 1 GiB. Offsets are 32 bits, so a text of
    /// 4 GiB is refused whatever this says.
    pub max_text_size: usize,
    /// When to give up. Default: never.
    pub cancellation: Cancellation,
    /// Whether to reuse an old tree at all. Default: yes.
    pub incremental: bool,
    /// How many candidates to collect.
    pub budget: ReuseBudget,
    /// Parse in full after a batch that inserts and removes more bytes than this. Default: 16 MiB.
    pub max_edit_size: usize,
    /// Parse in full after a batch with more separate regions than this. Default: 1,000.
    pub max_dirty_regions: usize,
    /// Parse in full after a batch whose regions cover more of the text than this. Default: 0.9.
    pub max_affected_ratio: f64,
    /// Whether to list each decision about a candidate in the stats. Default: no.
    pub trace: bool,
    /// About how much goes into one unit of the tree, where a byte of text counts 1 and a node or
    /// token 4. Smaller units make an edit cheaper and a tree larger; 1 makes every rule a unit,
    /// which is for tests. The units next to an edit are made smaller. Default: 1,024.
    pub block_size: u32,
    /// How far around an edit nothing is reused. Tests set it to 0, so that it hides no mistake.
    #[doc(hidden)]
    pub padding: u32,
}

impl Default for ParseOptions {
    fn default() -> Self {
        Self {
            max_text_size: 1 << 30,
            cancellation: Cancellation::default(),
            incremental: true,
            budget: ReuseBudget::default(),
            max_edit_size: 16 << 20,
            max_dirty_regions: 1000,
            max_affected_ratio: 0.9,
            trace: false,
            block_size: 1024,
            padding: PADDING,
        }
    }
}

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
            incremental: !Self::env_switch("SIPHA_DISABLE_INCREMENTAL")?,
            trace: Self::env_switch("SIPHA_DEBUG_INCREMENTAL")?,
            ..defaults
        })
    }

    /// Whether the environment variable `name` is switched on, for programs with one of their own.
    #[doc(hidden)]
    pub fn env_switch(name: &'static str) -> Result<bool, SettingError> {
        let switch = setting(name, "1 or 0", |it| match it.to_ascii_lowercase().as_str() {
            "1" | "true" | "yes" | "on" => Some(true),
            "0" | "false" | "no" | "off" => Some(false),
            _ => None,
        })?;
        Ok(switch.unwrap_or(false))
    }

    /// Refuses a text of `len` bytes if it is over the limit.
    pub(crate) fn check_size(&self, len: u64) -> Result<u32, crate::ParseError> {
        // The end of the text counts as a byte, and a scan may look one character past that.
        let limit = (self.max_text_size as u64).min(u64::from(u32::MAX) - 16);
        if len > limit { Err(crate::ParseError::TooLarge { len, limit }) } else { Ok(len as u32) }
    }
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
