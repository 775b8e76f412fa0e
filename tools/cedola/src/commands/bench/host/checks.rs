//! Each thing that is checked, and its remedy.

use std::collections::BTreeSet;

use serde::Serialize;

use super::tree::{CoreList, Tree};

const CPU: &str = "sys/devices/system/cpu";
/// A state that takes longer to leave costs more than a quote's whole trip through the venue.
const MOST_WAKE_US: u64 = 2;
/// The default `max_connections` of both gateways, and as many again for journals and the rest.
const LEAST_OPEN_FILES: u64 = 8_192;
const LEAST_LOCKED_BYTES: u64 = 256 << 20;
/// What a feed's subscriber asks for.
const LEAST_BUFFER_BYTES: u64 = 8 << 20;
/// The clocks that are read without a system call or a hypervisor's help.
const FAST_CLOCKS: [&str; 2] = ["tsc", "arch_sys_counter"];
const MOST_LISTED: usize = 8;

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Verdict {
    Ok,
    Change,
    Unknown,
}

#[derive(Serialize)]
pub(super) struct Finding {
    pub(super) check: &'static str,
    pub(super) verdict: Verdict,
    pub(super) found: String,
    pub(super) remedy: Option<String>,
}

/// What was found, and the remedy if it needs one. `None` means that the kernel does not say.
type Seen = Option<(String, Option<String>)>;

fn seen(found: impl Into<String>, is_fine: bool, remedy: impl Into<String>) -> Seen {
    Some((found.into(), (!is_fine).then(|| remedy.into())))
}

fn listed(items: impl IntoIterator<Item = impl ToString>) -> String {
    let items: Vec<_> = items.into_iter().map(|item| item.to_string()).collect();
    match items.split_at_checked(MOST_LISTED) {
        Some((first, more @ [_, ..])) => format!("{} and {} more", first.join(", "), more.len()),
        _ => items.join(", "),
    }
}

struct Server<'a> {
    tree: &'a Tree<'a>,
    /// The cores of the spinning threads.
    hot: &'a CoreList,
    /// The others.
    cold: CoreList,
}

pub(super) fn all(tree: &Tree<'_>, hot: &CoreList, online: &CoreList, card: Option<&str>) -> Vec<Finding> {
    let server = Server { tree, hot, cold: online.without(hot) };
    let checks = [
        ("isolated cores", server.set_apart("isolated", "isolcpus=managed_irq,domain,")),
        ("timer tick", server.set_apart("nohz_full", "nohz_full=")),
        ("siblings", server.siblings()),
        ("governor", server.governor()),
        ("idle states", server.idle_states()),
        ("interrupts", server.interrupts()),
        ("irqbalance", server.irqbalance()),
        ("NUMA", server.numa(card)),
        ("NUMA balancing", server.switched_off("kernel.numa_balancing")),
        ("huge pages", server.huge_pages()),
        ("swap", server.swap()),
        ("clock source", server.clock_source()),
        ("open files", server.limit("Max open files", LEAST_OPEN_FILES, "LimitNOFILE=65536", "-n 65536")),
        (
            "locked memory",
            server.limit("Max locked memory", LEAST_LOCKED_BYTES, "LimitMEMLOCK=infinity", "-l unlimited"),
        ),
        ("socket buffers", server.socket_buffers()),
        ("io_uring", server.switched_off("kernel.io_uring_disabled")),
    ];
    let finding = |(check, seen): (&'static str, Seen)| match seen {
        Some((found, None)) => Finding { check, verdict: Verdict::Ok, found, remedy: None },
        Some((found, remedy)) => Finding { check, verdict: Verdict::Change, found, remedy },
        None => Finding {
            check,
            verdict: Verdict::Unknown,
            found: "the kernel does not say".into(),
            remedy: None,
        },
    };
    checks.into_iter().map(finding).collect()
}

impl Server<'_> {
    /// Whether a list of the kernel's, which a boot `parameter` sets, has every hot core.
    fn set_apart(&self, list: &str, parameter: &str) -> Seen {
        if self.cold.is_empty() {
            return seen("every core would spin", false, "leave at least one core to the system");
        }
        let text = self.tree.text(&format!("{CPU}/{list}"));
        let cores: CoreList = text.as_ref().and_then(|text| text.parse().ok()).unwrap_or_default();
        let missing = self.hot.without(&cores);
        let found = match missing.is_empty() {
            true => format!("{list} is {cores}"),
            false => format!("{list} lacks {missing}"),
        };
        let kernel = if text.is_some() { "" } else { "a kernel that supports it, and " };
        let wanted: CoreList = cores.iter().chain(self.hot.iter()).collect();
        seen(found, missing.is_empty(), format!("boot with {kernel}{parameter}{wanted}"))
    }

    fn siblings(&self) -> Seen {
        let isolated = self.tree.cores(&format!("{CPU}/isolated")).unwrap_or_default();
        let mut busy = BTreeSet::new();
        for core in self.hot.iter() {
            let siblings = self.tree.cores(&format!("{CPU}/cpu{core}/topology/thread_siblings_list"))?;
            let at_rest = isolated.without(self.hot);
            busy.extend(siblings.without(&at_rest).iter().filter(|&sibling| sibling != core));
        }
        let busy: CoreList = busy.into_iter().collect();
        let found = match busy.is_empty() {
            true => "no spinning thread shares a physical core".into(),
            false => format!("{busy} may run on the physical core of a spinning thread"),
        };
        seen(found, busy.is_empty(), "boot with nosmt, or isolate each sibling and leave it unused")
    }

    fn governor(&self) -> Seen {
        let read = |core| self.tree.text(&format!("{CPU}/cpu{core}/cpufreq/scaling_governor"));
        let governors: BTreeSet<_> = self.hot.iter().map(read).collect::<Option<_>>()?;
        let remedy = format!("cpupower --cpu {} frequency-set --governor performance", self.hot);
        seen(listed(&governors), governors.iter().all(|governor| governor == "performance"), remedy)
    }

    fn idle_states(&self) -> Seen {
        let mut slowest_us = None;
        for folder in self.hot.iter().map(|core| format!("{CPU}/cpu{core}/cpuidle")) {
            for state in self.tree.numbered(&folder, "state") {
                let read = |file| self.tree.number(&format!("{folder}/state{state}/{file}"));
                slowest_us =
                    slowest_us.max(if read("disable") == Some(1) { Some(0) } else { read("latency") });
            }
        }
        let remedy =
            format!("cpupower --cpu {} idle-set --disable-by-latency {}", self.hot, MOST_WAKE_US + 1);
        seen(format!("waking takes up to {} µs", slowest_us?), slowest_us? <= MOST_WAKE_US, remedy)
    }

    fn interrupts(&self) -> Seen {
        let cores = |irq| {
            let read = |file| self.tree.cores(&format!("proc/irq/{irq}/{file}"));
            Some((irq, read("effective_affinity_list").or_else(|| read("smp_affinity_list"))?))
        };
        let all: Vec<_> = self.tree.numbered("proc/irq", "").into_iter().filter_map(cores).collect();
        all.first()?;
        let stray: Vec<_> =
            all.iter().filter(|(_, cores)| cores.meets(self.hot)).map(|(irq, _)| irq).collect();
        let found = match stray.is_empty() {
            true => "none reaches a spinning core".into(),
            false => format!("a spinning core takes {}", listed(&stray)),
        };
        let cold = if self.cold.is_empty() { "CORES".into() } else { self.cold.to_string() };
        let remedy =
            format!("boot with irqaffinity={cold}, or write {cold} to /proc/irq/N/smp_affinity_list");
        seen(found, stray.is_empty(), remedy)
    }

    fn irqbalance(&self) -> Seen {
        let processes = self.tree.numbered("proc", "");
        processes.first()?;
        let is_it = |id| self.tree.text(&format!("proc/{id}/comm")).is_some_and(|name| name == "irqbalance");
        let runs = processes.into_iter().any(is_it);
        let found = if runs { "it runs, and moves interrupts" } else { "it does not run" };
        seen(found, !runs, "systemctl disable --now irqbalance")
    }

    fn numa(&self, card: Option<&str>) -> Seen {
        let cores = |node| self.tree.cores(&format!("sys/devices/system/node/node{node}/cpulist"));
        let nodes = self.tree.numbered("sys/devices/system/node", "node").into_iter();
        let used: Vec<_> = nodes.filter(|&node| cores(node).is_some_and(|it| it.meets(self.hot))).collect();
        // A card that belongs to no node says -1.
        let home = card.and_then(|card| self.tree.number(&format!("sys/class/net/{card}/device/numa_node")));
        let best = home.unwrap_or(*used.first()?);
        let card =
            card.zip(home).map(|(card, node)| format!(", and {card} on node {node}")).unwrap_or_default();
        let remedy = format!("choose them all from node {best}, which has {}", cores(best)?);
        seen(format!("the spinning cores are on node {}{card}", listed(&used)), used == [best], remedy)
    }

    fn sysctl(&self, name: &str) -> Option<u64> {
        self.tree.number(&format!("proc/sys/{}", name.replace('.', "/")))
    }

    fn switched_off(&self, name: &str) -> Seen {
        let value = self.sysctl(name)?;
        seen(format!("{name} is {value}"), value == 0, format!("sysctl {name}=0"))
    }

    /// `always` lets the kernel stop any thread to compact memory, and `never` refuses those who ask.
    fn huge_pages(&self) -> Seen {
        let read = |file| self.tree.choice(&format!("sys/kernel/mm/transparent_hugepage/{file}"));
        let (enabled, defrag) = (read("enabled")?, read("defrag")?);
        let remedy = "write madvise to enabled and to defrag in /sys/kernel/mm/transparent_hugepage";
        let is_fine = enabled == "madvise" && defrag != "always";
        seen(format!("transparent ones are `{enabled}`, with defrag `{defrag}`"), is_fine, remedy)
    }

    fn swap(&self) -> Seen {
        let kib = self.tree.amount("proc/meminfo", "SwapTotal")?;
        seen(format!("{} MiB", kib >> 10), kib == 0, "swapoff --all, and take it out of /etc/fstab")
    }

    fn clock_source(&self) -> Seen {
        let read = |file| self.tree.text(&format!("sys/devices/system/clocksource/clocksource0/{file}"));
        let (current, offered) =
            (read("current_clocksource")?, read("available_clocksource").unwrap_or_default());
        let remedy = match offered.split_whitespace().find(|name| FAST_CLOCKS.contains(name)) {
            Some(fast) => format!("boot with clocksource={fast}"),
            None => "the kernel offers no tsc; `dmesg | grep -i tsc` says why".into(),
        };
        seen(&current, FAST_CLOCKS.contains(&&*current), remedy)
    }

    fn limit(&self, name: &str, least: u64, unit_line: &str, ulimit: &str) -> Seen {
        let soft = self.tree.amount("proc/self/limits", name)?;
        let found = if soft == u64::MAX { "unlimited".into() } else { format!("{soft} for this process") };
        seen(found, soft >= least, format!("{unit_line} in the service's unit, or ulimit {ulimit}"))
    }

    fn socket_buffers(&self) -> Seen {
        let (receive, send) = (self.sysctl("net.core.rmem_max")?, self.sysctl("net.core.wmem_max")?);
        let least = LEAST_BUFFER_BYTES;
        let (more_receive, more_send) = (receive.max(least), send.max(least));
        let remedy = format!("sysctl net.core.rmem_max={more_receive} net.core.wmem_max={more_send}");
        seen(format!("up to {receive} bytes in and {send} out"), receive.min(send) >= least, remedy)
    }
}
