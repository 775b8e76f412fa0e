//! `cedola bench host`, on made-up copies of `/proc` and `/sys`.

use serde_json::Value;
use tempfile::TempDir;

use crate::harness::{fails, succeeds};
use crate::{bench, measured};

/// Eight cores on two nodes, of which 2 and 3 are tuned. `C` stands for the folder of the processors.
const TUNED: &[(&str, &str)] = &[
    ("C/online", "0-7"),
    ("C/isolated", "2-3"),
    ("C/nohz_full", "2-3"),
    ("C/cpu2/topology/thread_siblings_list", "2"),
    ("C/cpu3/topology/thread_siblings_list", "3"),
    ("C/cpu0/cpufreq/scaling_governor", "powersave"),
    ("C/cpu2/cpufreq/scaling_governor", "performance"),
    ("C/cpu3/cpufreq/scaling_governor", "performance"),
    ("C/cpu3/cpuidle/state1/latency", "2"),
    ("C/cpu3/cpuidle/state1/disable", "0"),
    ("C/cpu3/cpuidle/state2/latency", "170"),
    ("C/cpu3/cpuidle/state2/disable", "1"),
    ("proc/irq/9/smp_affinity_list", "0-1"),
    ("proc/irq/41/smp_affinity_list", "0-7"),
    ("proc/irq/41/effective_affinity_list", "1"),
    ("proc/1/comm", "systemd"),
    ("sys/devices/system/node/node0/cpulist", "0-3"),
    ("sys/devices/system/node/node1/cpulist", "4-7"),
    ("sys/class/net/eth0/device/numa_node", "0"),
    ("sys/kernel/mm/transparent_hugepage/enabled", "always [madvise] never"),
    ("sys/kernel/mm/transparent_hugepage/defrag", "always defer defer+madvise [madvise] never"),
    ("sys/devices/system/clocksource/clocksource0/current_clocksource", "tsc"),
    ("sys/devices/system/clocksource/clocksource0/available_clocksource", "tsc hpet acpi_pm "),
    ("proc/meminfo", "MemTotal:       65536000 kB\nSwapTotal:             0 kB"),
    (
        "proc/self/limits",
        "Max open files     65536  524288  files\nMax locked memory  unlimited  unlimited  bytes",
    ),
    ("proc/sys/kernel/numa_balancing", "0"),
    ("proc/sys/kernel/io_uring_disabled", "0"),
    ("proc/sys/net/core/rmem_max", "8388608"),
    ("proc/sys/net/core/wmem_max", "16777216"),
];

/// A file, what it is changed to, the one check that must object, and a part of its remedy.
const FAULTS: &[(&str, &str, &str, &str)] = &[
    ("C/isolated", "3,5", "isolated cores", "isolcpus=managed_irq,domain,2-3,5"),
    ("C/nohz_full", "(null)", "timer tick", "boot with nohz_full=2-3"),
    ("C/cpu2/topology/thread_siblings_list", "2,6", "siblings", "nosmt"),
    ("C/cpu2/topology/thread_siblings_list", "2-3", "siblings", "nosmt"),
    ("C/cpu3/cpufreq/scaling_governor", "schedutil", "governor", "--cpu 2-3 frequency-set"),
    ("C/cpu3/cpuidle/state2/disable", "0", "idle states", "idle-set"),
    ("proc/irq/41/effective_affinity_list", "3", "interrupts", "irqaffinity=0-1,4-7"),
    ("proc/irq/9/smp_affinity_list", "0-2", "interrupts", "irqaffinity=0-1,4-7"),
    ("proc/812/comm", "irqbalance", "irqbalance", "disable"),
    ("sys/class/net/eth0/device/numa_node", "1", "NUMA", "node 1, which has 4-7"),
    ("sys/devices/system/node/node1/cpulist", "3-7", "NUMA", "node 0"),
    ("proc/sys/kernel/numa_balancing", "1", "NUMA balancing", "kernel.numa_balancing=0"),
    ("sys/kernel/mm/transparent_hugepage/enabled", "[always] madvise never", "huge pages", "madvise"),
    ("sys/kernel/mm/transparent_hugepage/defrag", "[always] madvise never", "huge pages", "madvise"),
    ("proc/meminfo", "SwapTotal: 1048572 kB", "swap", "swapoff"),
    (
        "sys/devices/system/clocksource/clocksource0/current_clocksource",
        "hpet",
        "clock source",
        "clocksource=tsc",
    ),
    ("proc/self/limits", "Max open files  1024  524288  files", "open files", "LimitNOFILE"),
    ("proc/self/limits", "Max locked memory  8388608  unlimited  bytes", "locked memory", "LimitMEMLOCK"),
    ("proc/sys/net/core/rmem_max", "212992", "socket buffers", "rmem_max=8388608 net.core.wmem_max=16777216"),
    ("proc/sys/kernel/io_uring_disabled", "2", "io_uring", "kernel.io_uring_disabled=0"),
];

fn tree(files: impl IntoIterator<Item = (&'static str, &'static str)>) -> TempDir {
    let root = TempDir::new().unwrap();
    for (path, text) in files {
        let path = root.path().join(path.replace("C/", "sys/devices/system/cpu/"));
        std::fs::create_dir_all(path.parent().unwrap()).unwrap();
        std::fs::write(path, format!("{text}\n")).unwrap();
    }
    root
}

fn checks(root: &TempDir, options: &str, verdict: &str) -> Vec<Value> {
    let report = measured(bench(&format!("host {options} --root")).arg(root.path()));
    report["checks"].as_array().unwrap().iter().filter(|check| check["verdict"] == verdict).cloned().collect()
}

#[test]
fn a_tuned_server_passes_and_each_fault_is_found_alone() {
    assert_eq!(checks(&tree(TUNED.iter().copied()), "--interface eth0", "ok").len(), 16);
    for &(path, text, check, remedy) in FAULTS {
        let root = tree(TUNED.iter().copied().chain([(path, text)]));
        let changes = checks(&root, "--cores 2,3 --interface eth0", "change");
        let [change] = &changes[..] else { panic!("{path}: {changes:?}") };
        assert!(change["check"] == check && change["remedy"].as_str().unwrap().contains(remedy), "{change}");
    }
}

#[test]
fn what_the_kernel_does_not_say_is_never_called_ok() {
    let root =
        tree([("C/online", "0-3"), ("C/cpu3/topology/thread_siblings_list", "9-1"), ("proc/meminfo", "?")]);
    assert_eq!([checks(&root, "", "ok").len(), checks(&root, "", "unknown").len()], [0, 14]);
    let printed = succeeds(bench("host --root").arg(root.path()));
    assert!(printed.contains("isolated lacks 3") && printed.contains("2 to change"), "{printed}");
    for (options, cause) in
        [("--cores 3-5", "core 4-5 is not online"), ("--interface eth9", "no interface `eth9`")]
    {
        assert!(fails(bench(&format!("host {options} --root")).arg(root.path())).contains(cause));
    }
    assert!(fails(bench("host --root").arg(root.path().join("proc"))).contains("no list of cores"));
}
