//! Ratios as bars on a logarithmic scale, in SVG.

const ROW_HEIGHT: usize = 28;
/// Where the bars start: at the ratio 1.
const AXIS_X: f64 = 240.0;
/// The pixels for a factor of ten.
const DECADE_WIDTH: f64 = 150.0;

/// How many times as fast munu is at a job.
pub struct Bar {
    pub title: String,
    pub ratio: f64,
}

pub fn plot(bars: &[Bar]) -> String {
    let bottom = ROW_HEIGHT * bars.len() + 12;

    let mut body = String::new();
    for ratio in [1.0, 10.0, 100.0, 1000.0] {
        body += &grid_line(ratio, bottom);
    }
    for (row, bar) in bars.iter().enumerate() {
        body += &labelled_bar(row, bar);
    }

    let caption_y = bottom + 36;
    let height = bottom + 46;
    format!(
        "<svg xmlns='http://www.w3.org/2000/svg' width='730' height='{height}' \
         font-family='sans-serif' font-size='13'>\n\
         <rect width='100%' height='100%' fill='#fff'/>\n\
         {body}\
         <text x='465' y='{caption_y}' text-anchor='middle'>\
         times as fast as mCRL2’s fastest route</text>\n\
         </svg>\n"
    )
}

fn x_of(ratio: f64) -> f64 {
    AXIS_X + DECADE_WIDTH * ratio.max(1.0).log10()
}

fn grid_line(ratio: f64, bottom: usize) -> String {
    let x = x_of(ratio);
    let label_y = bottom + 16;
    format!(
        "<path d='M{x} 8V{bottom}' stroke='#ccc'/>\
         <text x='{x}' y='{label_y}' text-anchor='middle'>{ratio}</text>\n"
    )
}

fn labelled_bar(row: usize, bar: &Bar) -> String {
    let (title, ratio) = (&bar.title, bar.ratio);
    let baseline = ROW_HEIGHT * (row + 1);
    let middle = baseline - 4;
    let end = x_of(ratio);
    let title_x = AXIS_X - 8.0;
    let figure_x = end + 6.0;
    format!(
        "<text x='{title_x}' y='{baseline}' text-anchor='end'>{title}</text>\
         <path d='M{AXIS_X} {middle}H{end:.0}' stroke='#4338ca' stroke-width='16'/>\
         <text x='{figure_x:.0}' y='{baseline}'>{ratio:.1}</text>\n"
    )
}
