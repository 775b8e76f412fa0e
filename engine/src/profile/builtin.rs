//! The profiles that are built in.

macro_rules! profiles {
    ($($name:literal,)*) => {
        &[$(($name, include_str!(concat!("../../profiles/", $name, ".toml")))),*]
    };
}

/// The name and text of each profile that is built in.
pub const BUILTIN_PROFILES: &[(&str, &str)] = profiles![
    "italy-cash",
    "italy-repo",
    "domestic-austria",
    "domestic-cyprus",
    "domestic-czech-republic",
    "domestic-germany",
    "domestic-greece",
    "domestic-hungary",
    "domestic-ireland",
    "domestic-israel",
    "domestic-netherlands",
    "domestic-portugal",
    "domestic-slovakia",
    "domestic-slovenia",
    "domestic-spain",
    "domestic-uk",
    "bondvision-italia",
    "bondvision-europe",
    "bondvision-gcm",
];

/// The text of the built-in profile with this name.
pub fn builtin_profile(name: &str) -> Option<&'static str> {
    BUILTIN_PROFILES.iter().find(|(known, _)| known.eq_ignore_ascii_case(name)).map(|(_, text)| *text)
}
