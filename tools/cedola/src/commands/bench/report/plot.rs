//! Times against percentile or against load, as SVG. Both axes are logarithmic.

use cedola_members::Latencies;

use super::escaped;
use crate::console::grouped;

const WIDTH: f64 = 860.0;
/// The edges of the frame. The legend is to its right.
const LEFT: f64 = 70.0;
const RIGHT: f64 = 620.0;
const TOP: f64 = 44.0;
const BOTTOM: f64 = 364.0;
const LINE: f64 = 20.0;
/// Points for each tenfold step towards 100%.
const POINTS_PER_DECADE: u32 = 24;
/// Told apart with any kind of colour vision. Further lines take them again, dashed.
const COLOURS: [&str; 7] = ["#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#333333"];

#[derive(Clone, Copy, PartialEq)]
enum Across {
    /// One over the share of times that are longer.
    Percentile,
    /// Requests a second.
    Load,
}

pub(crate) struct Plot {
    /// That of its file.
    pub(super) name: String,
    title: String,
    across: Across,
    /// Each has a label, and the logarithms of its points. The times are nanoseconds.
    lines: Vec<(String, Vec<[f64; 2]>)>,
}

/// A logarithmic axis between two powers of ten, given by their exponents.
struct Axis {
    decades: [i32; 2],
    pixels: [f64; 2],
}

impl Axis {
    fn around(logarithms: impl Iterator<Item = f64> + Clone, pixels: [f64; 2]) -> Self {
        let least = logarithms.clone().reduce(f64::min).unwrap_or(0.0).floor() as i32;
        Self { decades: [least, (logarithms.fold(0.0, f64::max).ceil() as i32).max(least + 1)], pixels }
    }

    fn place(&self, logarithm: f64) -> f64 {
        let ([least, most], [from, to]) = (self.decades.map(f64::from), self.pixels);
        from + (to - from) * (logarithm - least) / (most - least)
    }

    /// Each power of ten times each of `steps`, with its place.
    fn marks(&self, steps: &[u64]) -> Vec<(u64, f64)> {
        let [least, most] = self.decades.map(|decade| 10_u64.pow(decade as u32));
        let powers = (self.decades[0]..=self.decades[1]).map(|decade| 10_u64.pow(decade as u32));
        let values = powers.flat_map(|power| steps.iter().map(move |step| step * power));
        values
            .filter(|it| (least..=most).contains(it))
            .map(|it| (it, self.place((it as f64).log10())))
            .collect()
    }
}

impl Plot {
    pub(crate) fn by_percentile(name: &str, title: &str) -> Self {
        Self { name: name.into(), title: title.into(), across: Across::Percentile, lines: Vec::new() }
    }

    pub(crate) fn by_load(name: &str, title: &str) -> Self {
        Self { across: Across::Load, ..Self::by_percentile(name, title) }
    }

    /// Adds a line through points that are each a place across, from 1, and a time in nanoseconds.
    pub(crate) fn add(&mut self, label: &str, points: impl Iterator<Item = (f64, u64)>) {
        let points = points.map(|(across, ns)| [across.log10(), (ns.max(1) as f64).log10()]);
        self.lines.push((label.into(), points.collect()));
    }

    /// The line ends where the samples do: a thousand say nothing beyond 99.9%.
    pub(crate) fn add_percentiles(&mut self, label: &str, times: &Latencies) {
        let samples = times.len() as f64;
        let steps = (0..).map(|step| 10_f64.powf(f64::from(step) / f64::from(POINTS_PER_DECADE)));
        let points = steps.take_while(|&one_in| one_in < samples);
        let points = points.map(|one_in| (one_in, times.value_at_quantile(1.0 - 1.0 / one_in)));
        self.add(label, points.chain((!times.is_empty()).then(|| (samples, times.max()))));
    }

    pub(super) fn svg(&self) -> String {
        let points = self.lines.iter().flat_map(|(_, points)| points);
        let across = Axis::around(points.clone().map(|point| point[0]), [LEFT, RIGHT]);
        let up = Axis::around(points.map(|point| point[1]), [BOTTOM, TOP]);
        let height = (BOTTOM + 56.0).max(TOP + LINE * (self.lines.len() + 1) as f64);
        let title = escaped(&self.title);
        let mut parts = vec![
            format!(
                r##"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {WIDTH} {height}" width="{WIDTH}" height="{height}" role="img" font-family="sans-serif" font-size="12" fill="#1c2430">"##
            ),
            format!(r##"<title>{title}</title><rect width="100%" height="100%" fill="#fff"/>"##),
            format!(r#"<text x="{LEFT}" y="24" font-size="15" font-weight="bold">{title}</text>"#),
        ];
        parts.extend(self.grid(&across, &up));
        for (index, (label, points)) in self.lines.iter().enumerate() {
            let (colour, dashes) = (COLOURS[index % COLOURS.len()], index / COLOURS.len() * 4);
            let pen =
                format!(r#"fill="none" stroke="{colour}" stroke-width="2" stroke-dasharray="{dashes}""#);
            let places = points.iter().map(|&[x, y]| (across.place(x), up.place(y)));
            let line: Vec<_> = places.clone().map(|(x, y)| format!("{x:.1},{y:.1}")).collect();
            parts.push(format!(r#"<polyline {pen} points="{}"/>"#, line.join(" ")));
            let dots = places.filter(|_| self.across == Across::Load);
            parts.extend(
                dots.map(|(x, y)| format!(r#"<circle cx="{x:.1}" cy="{y:.1}" r="3" fill="{colour}"/>"#)),
            );
            let (x, y) = (RIGHT + 16.0, TOP + 6.0 + LINE * index as f64);
            parts
                .push(format!(r#"<path {pen} d="M{x} {y}h22"/>"#) + &text(x + 28.0, y + 4.0, "start", label));
        }
        parts.join("\n") + "\n</svg>\n"
    }

    fn grid(&self, across: &Axis, up: &Axis) -> Vec<String> {
        let rule = |path: String| format!(r##"<path stroke="#dde2e8" d="{path}"/>"##);
        let steps: &[u64] = if up.decades[1] - up.decades[0] > 5 { &[1] } else { &[1, 2, 5] };
        let mut parts = Vec::new();
        for (ns, y) in up.marks(steps) {
            parts
                .push(rule(format!("M{LEFT} {y:.1}H{RIGHT}")) + &text(LEFT - 8.0, y + 4.0, "end", &time(ns)));
        }
        let (steps, label, name): (&[u64], fn(u64) -> String, _) = match self.across {
            Across::Percentile => (&[1], percentile, "percentile"),
            Across::Load => (&[1, 3], grouped, "requests offered a second"),
        };
        let marks = across.marks(steps).into_iter();
        for (value, x) in
            marks.chain((self.across == Across::Percentile).then(|| (2, across.place(2_f64.log10()))))
        {
            parts.push(
                rule(format!("M{x:.1} {TOP}V{BOTTOM}")) + &text(x, BOTTOM + 18.0, "middle", &label(value)),
            );
        }
        parts.push(text(f64::midpoint(LEFT, RIGHT), BOTTOM + 42.0, "middle", name));
        parts
    }
}

fn text(x: f64, y: f64, anchor: &str, text: &str) -> String {
    format!(r#"<text x="{x:.1}" y="{y:.1}" text-anchor="{anchor}">{}</text>"#, escaped(text))
}

/// A round number of nanoseconds, in its own unit.
fn time(ns: u64) -> String {
    let units = [(1_000_000_000, "s"), (1_000_000, "ms"), (1_000, "µs")];
    let (size, unit) = units.into_iter().find(|&(size, _)| ns >= size).unwrap_or((1, "ns"));
    format!("{} {unit}", ns / size)
}

fn percentile(one_in: u64) -> String {
    format!("{:.1$}%", 100.0 - 100.0 / one_in as f64, one_in.ilog10().saturating_sub(2) as usize)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_point_lies_where_its_labels_say() {
        // 99 of 1 µs and one of 1 ms: two decades across, and three up.
        let (mut plot, mut times) = (Plot::by_percentile("plot", "title"), cedola_members::latencies());
        times.record_n(1_000, 99).unwrap();
        times.record(999_000).unwrap();
        plot.add_percentiles("line", &times);
        let svg = plot.svg();
        for part in [
            r#"points="70.0,364.0 "#,
            r#" 345.0,364.0 "#,
            r#" 620.0,44.0""#,
            r#"x="345.0" y="382.0" text-anchor="middle">90%<"#,
            r#"x="620.0" y="382.0" text-anchor="middle">99%<"#,
            r#"y="368.0" text-anchor="end">1 µs<"#,
            r#"y="48.0" text-anchor="end">1 ms<"#,
        ] {
            assert!(svg.contains(part), "{part} is not in {svg}");
        }
    }
}
