//! Points and boxes on the page. `x` grows to the right, and `y` downwards.

use std::fmt;
use std::ops::{Add, Div, Mul, Sub};

/// A position, or the difference between two.
#[derive(Clone, Copy, Default, PartialEq)]
pub(super) struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub fn new(x: f64, y: f64) -> Self {
        Point { x, y }
    }

    /// Never quite zero, so that it can be divided by.
    pub fn distance(self, other: Point) -> f64 {
        f64::hypot(other.x - self.x, other.y - self.y).max(1e-9)
    }

    /// The point that lies `distance` from here in the direction of `aim`.
    pub fn toward(self, aim: Point, distance: f64) -> Point {
        self + (aim - self) * distance / self.distance(aim)
    }
}

impl Add for Point {
    type Output = Point;

    fn add(self, other: Point) -> Point {
        Point::new(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Point;

    fn sub(self, other: Point) -> Point {
        Point::new(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Point;

    fn mul(self, factor: f64) -> Point {
        Point::new(self.x * factor, self.y * factor)
    }
}

impl Div<f64> for Point {
    type Output = Point;

    fn div(self, divisor: f64) -> Point {
        Point::new(self.x / divisor, self.y / divisor)
    }
}

/// As SVG lists a point, in whole pixels: `12,34`.
impl fmt::Display for Point {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{:.0},{:.0}", self.x, self.y)
    }
}

/// The upright box that something takes up.
#[derive(Clone, Copy)]
pub(super) struct Patch {
    pub centre: Point,
    pub half_width: f64,
    pub half_height: f64,
}

impl Patch {
    pub fn overlaps(self, other: Patch) -> bool {
        let apart = self.centre - other.centre;
        apart.x.abs() < self.half_width + other.half_width
            && apart.y.abs() < self.half_height + other.half_height
    }

    /// Where the line from the centre towards `aim` leaves the box, if its ends are half circles.
    /// It is found pixel by pixel.
    pub fn rim(self, aim: Point) -> Point {
        const FURTHEST: u32 = 200;

        for distance in 0..FURTHEST {
            let point = self.centre.toward(aim, f64::from(distance));
            if self.is_outside_rounded(point) {
                return point;
            }
        }
        self.centre
    }

    fn is_outside_rounded(self, point: Point) -> bool {
        let radius = self.half_height;
        let offset = point - self.centre;
        let past_straight_part = (offset.x.abs() - self.half_width + radius).max(0.0);
        f64::hypot(past_straight_part, offset.y) > radius
    }
}

/// A quadratic Bézier curve.
pub(super) struct Curve {
    pub start: Point,
    pub control: Point,
    pub end: Point,
}

impl Curve {
    /// The point at `t`, which runs from 0 at the start to 1 at the end.
    pub fn at(&self, t: f64) -> Point {
        self.start * (1.0 - t).powi(2) + self.control * (2.0 * t * (1.0 - t)) + self.end * (t * t)
    }
}

/// As the data of an SVG path.
impl fmt::Display for Curve {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "M{}Q{} {}", self.start, self.control, self.end)
    }
}
