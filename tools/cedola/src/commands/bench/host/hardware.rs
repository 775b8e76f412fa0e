//! What a report says of the machine that it was measured on.

use std::path::Path;

use super::tree::Tree;

/// Each with its name.
pub(crate) type Facts = Vec<(String, String)>;

/// Those that the kernel gives. `folder` is where a journal goes, if one does.
pub(crate) fn describe(folder: Option<&Path>) -> Facts {
    let tree = Tree::new(Path::new("/"));
    let cpu = |file: &str| tree.text(&format!("sys/devices/system/cpu/{file}")).filter(|it| !it.is_empty());
    let is_virtual = |flags: String| flags.split(' ').any(|flag| flag == "hypervisor");
    let machine = |flags| if is_virtual(flags) { "virtual" } else { "physical" }.to_owned();
    let gib = |kib| format!("{:.1} GiB", kib as f64 / f64::from(1 << 20));
    let nodes = tree.numbered("sys/devices/system/node", "node").len();
    let build = if cfg!(debug_assertions) { "a debug build, far slower than a release" } else { "optimised" };
    let facts = [
        ("processor", tree.field("proc/cpuinfo", "model name")),
        ("machine", tree.field("proc/cpuinfo", "flags").map(machine)),
        ("cores", cpu("online")),
        ("isolated cores", cpu("isolated").or_else(|| Some("none".into()))),
        ("NUMA nodes", (nodes > 0).then(|| nodes.to_string())),
        ("governor", cpu("cpu0/cpufreq/scaling_governor")),
        ("memory", tree.amount("proc/meminfo", "MemTotal").map(gib)),
        ("huge pages", tree.choice("sys/kernel/mm/transparent_hugepage/enabled")),
        ("kernel", tree.text("proc/sys/kernel/osrelease")),
        ("clock source", tree.text("sys/devices/system/clocksource/clocksource0/current_clocksource")),
        ("file system", folder.and_then(|folder| file_system(&tree, folder))),
        ("cedola", Some(format!("{}, {build}", env!("CARGO_PKG_VERSION")))),
    ];
    facts.into_iter().filter_map(|(name, fact)| Some((name.to_owned(), fact?))).collect()
}

fn file_system(tree: &Tree<'_>, folder: &Path) -> Option<String> {
    let (mounts, folder) = (tree.text("proc/self/mounts")?, folder.canonicalize().ok()?);
    let mounts = mounts.lines().filter_map(|line| {
        let mut words = line.split(' ').skip(1);
        Some((words.next()?.replace("\\040", " "), words.next()?))
    });
    let (_, kind) = mounts.filter(|(at, _)| folder.starts_with(at)).max_by_key(|(at, _)| at.len())?;
    Some(kind.into())
}

/// This process's own resident bytes, and those of the files that it has mapped.
pub(crate) fn memory() -> Option<[u64; 2]> {
    let bytes = |key| Some(Tree::new(Path::new("/")).amount("proc/self/status", key)? << 10);
    Some([bytes("RssAnon")?, bytes("RssFile")? + bytes("RssShmem")?])
}
