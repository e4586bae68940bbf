//! Points, sizes and rectangles, in pixels.

use std::ops::Add;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub x: f64,
    pub y: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    /// Mirrored in the diagonal, which turns a flow to the right into a flow downwards.
    pub(crate) fn transposed(self) -> Self {
        point(self.y, self.x)
    }

    pub(crate) fn distance(self, other: Self) -> f64 {
        (other.x - self.x).hypot(other.y - self.y)
    }

    /// The point that lies `length` from here on the way to `other`.
    pub(crate) fn towards(self, other: Self, length: f64) -> Self {
        let share = length / self.distance(other).max(f64::EPSILON);
        point(self.x + (other.x - self.x) * share, self.y + (other.y - self.y) * share)
    }
}

impl Add for Point {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    /// The top left corner.
    pub at: Point,
    pub size: Point,
}

impl Rect {
    pub(crate) fn around(centre: Point, size: Point) -> Self {
        Self { at: centre + point(-size.x / 2.0, -size.y / 2.0), size }
    }

    pub(crate) fn right(self) -> f64 {
        self.at.x + self.size.x
    }

    pub(crate) fn bottom(self) -> f64 {
        self.at.y + self.size.y
    }

    pub(crate) fn centre(self) -> Point {
        self.at + point(self.size.x / 2.0, self.size.y / 2.0)
    }

    pub(crate) fn moved(self, by: Point) -> Self {
        Self { at: self.at + by, size: self.size }
    }

    pub(crate) fn transposed(self) -> Self {
        Self { at: self.at.transposed(), size: self.size.transposed() }
    }
}

/// The greatest of some lengths, or zero.
pub(crate) fn greatest(lengths: impl IntoIterator<Item = f64>) -> f64 {
    lengths.into_iter().fold(0.0, f64::max)
}
