//! A run as a message sequence chart in SVG: time runs down, along a lifeline for each component
//! that takes part.
//!
//! Lengths are in pixels.

use std::collections::BTreeMap;

use crate::base::{abridged, escape_xml, grouped};
use crate::explain::{Stride, Trail};
use crate::lts::{Actor, LabelId, Lts};
use crate::query::Verdict;
use crate::query::verdict::Reason;

/// Of a longer stem or loop, so many steps are drawn at each end.
const DRAWN_ENDS: usize = 250;
/// The most characters of an action, and of a line of the caption.
const LONGEST_ACTION: usize = 48;
const LONGEST_CAPTION: usize = 96;

const LETTER: usize = 8;
const MARGIN: usize = 20;
const ROW: usize = 34;
const NARROWEST_LANE: usize = 96;

/// A page that embeds the chart sets the variables.
const STYLE: &str = ".chart text{font:13px ui-monospace,monospace;fill:var(--ink,#1f2937);text-anchor:middle}\
.chart .paper{fill:var(--paper,#fff)}\
.chart .box{fill:var(--state,#f1f5f9);stroke:var(--line,#475569);stroke-width:1.3}\
.chart .lifeline{stroke:var(--line,#475569);stroke-dasharray:3 4;opacity:.6}\
.chart .message{stroke:var(--line,#475569);stroke-width:1.5}\
.chart polygon,.chart circle{fill:var(--line,#475569)}\
.chart .halo{paint-order:stroke;stroke:var(--paper,#fff);stroke-width:5px;stroke-linejoin:round}\
.chart .silent{font-style:italic}\
.chart .loop{fill:none;stroke:var(--bold,#c2410c);stroke-width:2}\
.chart text.caption{text-anchor:start}\
.chart text.forever{text-anchor:start;fill:var(--bold,#c2410c);font-weight:bold}";

/// One row of the chart.
enum Event {
    Step {
        action: String,
        is_silent: bool,
        /// Never none.
        actors: Vec<Actor>,
    },
    Remark(String),
}

/// What a chart shows.
struct Story {
    /// For each component that takes part, what it is called.
    cast: BTreeMap<usize, String>,
    stem: Vec<Event>,
    cycle: Vec<Event>,
    ending: String,
}

/// The chart of the first failure that has a run, or else of the first success that has.
pub(crate) fn of_first_run<'a>(verdicts: impl Iterator<Item = &'a Verdict>) -> Option<String> {
    let mut verdicts: Vec<&Verdict> = verdicts.collect();
    verdicts.sort_by_key(|verdict| verdict.holds);
    verdicts.into_iter().find_map(svg)
}

fn svg(verdict: &Verdict) -> Option<String> {
    let story = match verdict.reason.as_ref()? {
        Reason::Game { run: Some(run), .. } => {
            Story::of(&run.trail, run.ending.as_deref().unwrap_or_default())
        }
        Reason::TimedRun { steps, .. } => {
            let mut stem = Vec::new();
            for step in steps {
                stem.push(Event::Step {
                    action: format!("wait {}, {}", step.delay, step.action),
                    is_silent: false,
                    actors: vec![the_whole()],
                });
            }
            Story {
                cast: [(0, THE_WHOLE.into())].into(),
                stem,
                cycle: Vec::new(),
                ending: String::new(),
            }
        }
        _ => return None,
    };

    let outcome = if verdict.holds { "holds" } else { "fails" };
    let caption = format!(
        "{} {outcome}",
        abridged(&verdict.title.name, LONGEST_CAPTION - 6)
    );
    Some(Chart::new(&story).draw(&caption))
}

/// The lifeline of a model that is no network.
const THE_WHOLE: &str = "the model";

fn the_whole() -> Actor {
    Actor {
        component: 0,
        becomes: None,
        receives: false,
    }
}

impl Story {
    fn of(trail: &Trail, ending: &str) -> Story {
        let mut titles = trail.lts.titles(trail.start);
        if titles.len() == 1 {
            titles[0] = THE_WHOLE.into();
        }
        let stem = events(&trail.lts, &trail.along_stem());
        let cycle = events(&trail.lts, &trail.along_cycle());

        let mut cast = BTreeMap::new();
        for event in stem.iter().chain(&cycle) {
            if let Event::Step { actors, .. } = event {
                for actor in actors {
                    cast.insert(actor.component, titles[actor.component].clone());
                }
            }
        }
        Story {
            cast,
            stem,
            cycle,
            ending: abridged(ending, LONGEST_CAPTION),
        }
    }
}

fn events(lts: &Lts, strides: &[Stride]) -> Vec<Event> {
    if strides.len() > 2 * DRAWN_ENDS + 1 {
        let left_out = grouped(strides.len() - 2 * DRAWN_ENDS);
        let mut drawn = events(lts, &strides[..DRAWN_ENDS]);
        drawn.push(Event::Remark(format!("… {left_out} more steps")));
        drawn.extend(events(lts, &strides[strides.len() - DRAWN_ENDS..]));
        return drawn;
    }

    let mut drawn = Vec::new();
    for &(source, step) in strides {
        let mut happening = lts.happening(source, step);
        if happening.actors.is_empty() {
            happening.actors.push(the_whole());
        }
        let is_silent = step.label() == LabelId::TAU;
        let action = match &happening.via {
            Some(via) if is_silent => via,
            _ => lts.labels.name(step.label()),
        };
        drawn.push(Event::Step {
            action: abridged(action, LONGEST_ACTION),
            is_silent,
            actors: happening.actors,
        });
    }
    drawn
}

fn text_width(text: &str) -> usize {
    text.chars().count() * LETTER
}

/// A chart, as far as it is drawn.
struct Chart<'a> {
    story: &'a Story,
    /// For each component that takes part, where its lifeline runs.
    lifelines: BTreeMap<usize, usize>,
    /// The distance between two of them.
    lane: usize,
    /// The middle of the next row.
    y: usize,
    elements: String,
}

impl<'a> Chart<'a> {
    fn new(story: &'a Story) -> Self {
        let mut widest = story.cast.values().map(|title| text_width(title)).max();
        for event in story.stem.iter().chain(&story.cycle) {
            if let Event::Step { action, .. } = event {
                widest = widest.max(Some(text_width(action)));
            }
        }
        let lane = (widest.unwrap_or(0) + 4 * LETTER).max(NARROWEST_LANE);

        let places = (MARGIN + lane / 2..).step_by(lane);
        Chart {
            story,
            lifelines: story.cast.keys().copied().zip(places).collect(),
            lane,
            y: MARGIN + ROW / 2,
            elements: String::new(),
        }
    }

    fn draw(mut self, caption: &str) -> String {
        let story = self.story;
        self.caption("caption", caption);

        let top = self.y;
        for (component, title) in &story.cast {
            self.boxed(self.lifelines[component], "", title);
        }
        self.y += ROW + ROW / 4;

        for event in &story.stem {
            self.event(event);
        }
        if !story.cycle.is_empty() {
            self.cycle();
        }

        let mut lifelines = String::new();
        for x in self.lifelines.values() {
            let bottom = self.y - ROW / 2;
            lifelines += &format!(r#"<path class="lifeline" d="M{x},{top}V{bottom}"/>"#);
        }
        self.caption("caption", &story.ending);

        let widths = [
            self.lanes_width(),
            text_width(caption),
            text_width(&story.ending),
        ];
        let width = widths.into_iter().max().unwrap_or(0) + 2 * MARGIN;
        let (height, elements) = (self.y, self.elements);
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" class=\"chart\" width=\"{width}\" \
             height=\"{height}\" viewBox=\"0 0 {width} {height}\">\n<style>{STYLE}</style>\n\
             <rect class=\"paper\" width=\"{width}\" height=\"{height}\"/>\n{lifelines}\n\
             {elements}</svg>\n"
        )
    }

    fn lanes_width(&self) -> usize {
        self.lifelines.len() * self.lane
    }

    /// The steps of the loop, in a frame.
    fn cycle(&mut self) {
        let top = self.y - ROW / 2;
        self.caption("forever halo", "for ever");
        for event in &self.story.cycle {
            self.event(event);
        }

        let (left, width) = (MARGIN / 2, self.lanes_width() + MARGIN);
        let height = self.y - ROW / 3 - top;
        self.elements += &format!(
            "<rect class=\"loop\" x=\"{left}\" y=\"{top}\" width=\"{width}\" height=\"{height}\" \
             rx=\"6\"/>\n"
        );
        self.y += ROW / 2;
    }

    fn event(&mut self, event: &Event) {
        match event {
            Event::Remark(remark) => return self.caption("caption halo", remark),
            Event::Step {
                action,
                is_silent,
                actors,
            } => {
                let class = if *is_silent { "silent" } else { "" };
                match &actors[..] {
                    [alone] => self.boxed(self.lifelines[&alone.component], class, action),
                    several => self.message(several, class, action),
                }
            }
        }
        self.y += ROW;
    }

    /// A line between all that take part. It has a head at each that receives, and else a dot.
    fn message(&mut self, actors: &[Actor], class: &str, action: &str) {
        const HEAD: usize = 10;

        let y = self.y + ROW / 4;
        let places: Vec<usize> = actors
            .iter()
            .map(|it| self.lifelines[&it.component])
            .collect();
        let left = places.iter().copied().min().unwrap_or(0);
        let right = places.iter().copied().max().unwrap_or(0);
        self.elements += &format!(r#"<path class="message" d="M{left},{y}H{right}"/>"#);

        let sender = actors.iter().position(|actor| !actor.receives);
        let origin = sender.map(|sender| places[sender]);
        for (actor, &x) in actors.iter().zip(&places) {
            let Some(origin) = origin.filter(|_| actor.receives) else {
                self.elements += &format!(r#"<circle cx="{x}" cy="{y}" r="3.5"/>"#);
                continue;
            };
            let base = if origin < x { x - HEAD } else { x + HEAD };
            let (above, below) = (y - HEAD / 2, y + HEAD / 2);
            self.elements +=
                &format!(r#"<polygon points="{x},{y} {base},{above} {base},{below}"/>"#);
        }

        // The words stand by the sender, where the eye begins.
        let x = if origin == Some(right) {
            right - self.lane / 2
        } else {
            left + self.lane / 2
        };
        self.text(&format!("halo {class}"), x, y - 7, action);
    }

    /// `text` in a box on the lifeline at `x`.
    fn boxed(&mut self, x: usize, class: &str, text: &str) {
        let width = text_width(text) + 2 * LETTER;
        let (left, top) = (x - width / 2, self.y - 12);
        self.elements += &format!(
            r#"<rect class="box" x="{left}" y="{top}" width="{width}" height="24" rx="4"/>"#
        );
        self.text(class, x, self.y + 4, text);
    }

    /// A row of text at the left edge.
    fn caption(&mut self, class: &str, text: &str) {
        self.text(class, MARGIN, self.y + 4, text);
        self.y += ROW;
    }

    fn text(&mut self, class: &str, x: usize, baseline: usize, text: &str) {
        let text = escape_xml(text);
        self.elements +=
            &format!("<text class=\"{class}\" x=\"{x}\" y=\"{baseline}\">{text}</text>\n");
    }
}
