//! The profiles that are built in.

/// The name and text of each profile that is built in.
pub const BUILTIN_PROFILES: &[(&str, &str)] =
    &[("italy-cash", include_str!("../../profiles/italy-cash.toml"))];

/// The text of the built-in profile with this name.
pub fn builtin_profile(name: &str) -> Option<&'static str> {
    BUILTIN_PROFILES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
}
