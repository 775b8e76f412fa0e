//! Writes sound inputs for a fuzzer to start from, into the folder given.

fn main() -> std::io::Result<()> {
    let folder = std::path::PathBuf::from(std::env::args_os().nth(1).unwrap_or("fuzz/corpus/parsers".into()));
    std::fs::create_dir_all(&folder)?;
    cedola_fuzz::seeds()
        .iter()
        .enumerate()
        .try_for_each(|(number, seed)| std::fs::write(folder.join(format!("seed-{number}")), seed))
}
