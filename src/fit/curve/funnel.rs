//! The straight lines that pass below some points and above others.

use std::collections::VecDeque;

#[derive(Clone, Copy)]
pub(super) struct Point {
    pub(super) x: f64,
    pub(super) z: f64,
}

/// The line through two points, of which `left` has the smaller `x`.
#[derive(Clone, Copy)]
pub(super) struct Line {
    pub(super) left: Point,
    pub(super) right: Point,
}

impl Line {
    pub(super) fn at(self, x: f64) -> f64 {
        let Self { left, right } = self;
        right.z + (right.z - left.z) * ((x - right.x) / (right.x - left.x))
    }

    /// Positive if the point is above the line.
    fn turn(self, point: Point) -> f64 {
        let Self { left, right } = self;
        (right.x - left.x) * (point.z - right.z) - (right.z - left.z) * (point.x - right.x)
    }
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Wall {
    Floor,
    Ceiling,
}

impl Wall {
    pub(super) fn opposite(self) -> Self {
        if self == Self::Floor { Self::Ceiling } else { Self::Floor }
    }

    /// The sign of a step from this wall into the corridor.
    pub(super) fn inward(self) -> f64 {
        if self == Self::Floor { 1.0 } else { -1.0 }
    }
}

/// A vertical slit that a curve must pass through.
#[derive(Clone, Copy)]
pub(super) struct Gate {
    pub(super) x: f64,
    pub(super) low: f64,
    pub(super) high: f64,
}

impl Gate {
    pub(super) fn post(self, wall: Wall) -> Point {
        Point { x: self.x, z: if wall == Wall::Floor { self.low } else { self.high } }
    }
}

/// Takes points of a floor and a ceiling from left to right, each in amortised constant time.
///
/// Only the convex hull of each wall can touch a line, and the two extreme lines each touch both
/// hulls (O'Rourke, 1981).
#[derive(Default)]
pub(super) struct Funnel {
    hulls: [VecDeque<Point>; 2],
    /// For each wall, the line that ends up nearest to it: the flattest, and the steepest.
    extremes: [Option<Line>; 2],
}

impl Funnel {
    /// The line that turns furthest towards a wall. Its right point is on that wall.
    pub(super) fn extreme(&self, wall: Wall) -> Option<Line> {
        self.extremes[wall as usize]
    }

    /// The wall that no line can clear at a gate, with the line that comes nearest.
    pub(super) fn obstacle(&self, gate: Gate) -> Option<(Wall, Line)> {
        [Wall::Floor, Wall::Ceiling].into_iter().find_map(|wall| {
            let line = self.extreme(wall.opposite())?;
            (wall.inward() * line.turn(gate.post(wall)) > 0.0).then_some((wall, line))
        })
    }

    pub(super) fn pass(&mut self, gate: Gate) {
        self.add(Wall::Floor, gate.post(Wall::Floor));
        self.add(Wall::Ceiling, gate.post(Wall::Ceiling));
    }

    pub(super) fn add(&mut self, wall: Wall, point: Point) {
        let intrudes = |line: Line| wall.inward() * line.turn(point) > 0.0;
        if self.extreme(wall).is_some_and(|line| !intrudes(line)) {
            return;
        }
        // The extreme line now rests on this point, and is tangent to the other wall.
        let other = &mut self.hulls[wall.opposite() as usize];
        while other.len() > 1
            && other[1].x < point.x
            && wall.inward() * (Line { left: other[0], right: other[1] }).turn(point) >= 0.0
        {
            other.pop_front();
        }
        if let Some(&left) = other.front().filter(|left| left.x < point.x) {
            self.extremes[wall as usize] = Some(Line { left, right: point });
        }

        let own = &mut self.hulls[wall as usize];
        if own
            .back()
            .is_some_and(|last| last.x == point.x && wall.inward() * (point.z - last.z) <= 0.0)
        {
            return;
        }
        while own.len() > 1
            && intrudes(Line { left: own[own.len() - 2], right: own[own.len() - 1] })
        {
            own.pop_back();
        }
        own.push_back(point);
    }
}
