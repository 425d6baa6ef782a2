//! The time and peak memory of whole processes, through GNU `time`.

use std::fmt;
use std::process::Command;
use std::time::Instant;

#[derive(Clone, Copy)]
pub struct Cost {
    pub seconds: f64,
    pub megabytes: f64,
}

impl fmt::Display for Cost {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(
            f,
            "{:.*} s, {:.0} MB",
            if self.seconds < 1.0 { 3 } else { 2 },
            self.seconds,
            self.megabytes
        )
    }
}

pub fn munu(arguments: &str) -> String {
    format!(
        "{} {arguments}",
        shlex::try_quote(env!("CARGO_BIN_EXE_munu")).unwrap()
    )
}

pub fn has(program: &str) -> bool {
    std::env::split_paths(&std::env::var_os("PATH").unwrap_or_default())
        .any(|folder| folder.join(program).exists())
}

/// Its standard output. Status 1 is a verdict for munu alone.
pub fn run(line: &str) -> String {
    let output = Command::new("time")
        .args(["-f", "%M", "-o", "peak"])
        .args(shlex::split(line).unwrap())
        .output()
        .expect("GNU time is on PATH");
    let is_verdict = output.status.code() == Some(1) && line.contains(env!("CARGO_BIN_EXE_munu"));
    assert!(
        output.status.success() || is_verdict,
        "{line}: {}",
        String::from_utf8_lossy(&output.stderr)
    );
    String::from_utf8_lossy(&output.stdout).into()
}

/// Commands with `; ` between them: the best of five runs, or of fewer once they have taken three seconds.
pub fn cost(lines: &str) -> Cost {
    let mut runs: Vec<Cost> = Vec::new();
    while runs.len() < 5 && runs.iter().map(|run| run.seconds).sum::<f64>() < 3.0 {
        let peak = |line| {
            run(line);
            std::fs::read_to_string("peak")
                .unwrap()
                .lines()
                .last()
                .unwrap()
                .parse::<f64>()
                .unwrap()
                / 1024.0
        };
        let start = Instant::now();
        let megabytes = lines.split("; ").map(peak).fold(0.0, f64::max);
        runs.push(Cost {
            seconds: start.elapsed().as_secs_f64(),
            megabytes,
        });
    }
    runs.into_iter()
        .min_by(|a, b| a.seconds.total_cmp(&b.seconds))
        .unwrap()
}

/// Ratios as bars on a logarithmic scale.
pub fn plot(bars: &[(&str, f64)]) -> String {
    let (x, bottom) = (
        |ratio: f64| 190.0 + 150.0 * ratio.max(1.0).log10(),
        28 * bars.len() + 12,
    );
    let tick = |ratio: f64| {
        format!(
            "<path d='M{0} 8V{bottom}' stroke='#ccc'/><text x='{0}' y='{1}' text-anchor='middle'>{ratio}</text>\n",
            x(ratio),
            bottom + 16
        )
    };
    let bar = |(row, &(title, ratio)): (usize, &(&str, f64))| {
        let (y, end) = (28 * row + 28, x(ratio));
        format!(
            "<text x='182' y='{y}' text-anchor='end'>{title}</text><path d='M190 {}H{end:.0}' stroke='#4338ca' stroke-width='16'/><text x='{:.0}' y='{y}'>{ratio:.1}</text>\n",
            y - 4,
            end + 6.0
        )
    };
    let body = String::from_iter(
        [1.0, 10.0, 100.0, 1000.0]
            .map(tick)
            .into_iter()
            .chain(bars.iter().enumerate().map(bar)),
    );
    let caption = format!(
        "<text x='415' y='{}' text-anchor='middle'>times as fast as the fastest peer</text>",
        bottom + 36
    );
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='680' height='{}' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='#fff'/>\n{body}{caption}\n</svg>\n",
        bottom + 46
    )
}
