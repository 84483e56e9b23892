//! A surface as a heat map under its triangulation.

use std::collections::BTreeMap;
use std::ops::Range;

use plotters::prelude::*;

use super::{Chart, Corners, FONT, Panel, Result, WIDTH, chart, range, tick};

/// The surface is cut into this many bands of one colour each.
const BANDS: usize = 32;

/// With more triangles than this, each is a few pixels, and tiles are drawn in their place.
const MAX_TRIANGLES: usize = 12_000;
const TILE: i32 = 3;

/// Five stops of the viridis colour map.
const STOPS: [[f64; 3]; 5] =
    [[68., 1., 84.], [59., 82., 139.], [33., 145., 140.], [94., 201., 98.], [253., 231., 37.]];

struct Scale(Range<f64>);

impl Scale {
    fn band(&self, value: f64) -> usize {
        (((value - self.0.start) / (self.0.end - self.0.start) * BANDS as f64) as usize)
            .min(BANDS - 1)
    }

    fn floor(&self, band: usize) -> f64 {
        self.0.start + (self.0.end - self.0.start) * band as f64 / BANDS as f64
    }
}

fn colour(band: usize) -> ShapeStyle {
    let position = (band as f64 + 0.5) / BANDS as f64 * (STOPS.len() - 1) as f64;
    let (low, high) = (STOPS[position as usize], STOPS[position as usize + 1]);
    let [red, green, blue] = std::array::from_fn(|channel| {
        (low[channel] + position.fract() * (high[channel] - low[channel])) as u8
    });
    RGBColor(red, green, blue).filled()
}

pub fn draw(
    panel: &Panel<'_>,
    cells: &[Corners<3>],
    [x_label, y_label, z_label]: [&str; 3],
) -> Result<()> {
    let (map, legend) = panel.split_horizontally(WIDTH - 110);
    let scale = Scale(range(cells, 2, 0.0));
    let mut chart =
        chart(&map, range(cells, 0, 0.005), range(cells, 1, 0.005), [x_label, y_label])?;
    if cells.len() <= MAX_TRIANGLES {
        draw_triangles(&mut chart, cells, &scale)?;
    } else {
        draw_tiles(&map, &chart, cells, &scale)?;
    }

    let mut bar = (ChartBuilder::on(&legend)
        .margin_top(16)
        .margin_bottom(62)
        .margin_right(6)
        .right_y_label_area_size(84))
    .build_cartesian_2d(0.0..1.0, scale.0.clone())?;
    bar.configure_mesh()
        .disable_mesh()
        .label_style(FONT)
        .y_labels(8)
        .y_label_formatter(&tick)
        .y_desc(z_label)
        .draw()?;
    bar.draw_series((0..BANDS).map(|band| {
        Rectangle::new([(0.0, scale.floor(band)), (1.0, scale.floor(band + 1))], colour(band))
    }))?;
    Ok(())
}

fn draw_triangles(chart: &mut Chart<'_, '_>, cells: &[Corners<3>], scale: &Scale) -> Result<()> {
    let flat = |corners: &[[f64; 3]]| {
        corners.iter().map(|corner| (corner[0], corner[1])).collect::<Vec<_>>()
    };
    for corners in cells.iter().filter(|corners| corners.len() == 3) {
        let bands = corners.iter().map(|corner| scale.band(corner[2]));
        let (lowest, highest) = (bands.clone().min().unwrap_or(0), bands.max().unwrap_or(0));
        // Each band is painted over the last, so no seams show between them.
        let part = |band| {
            if band == lowest { flat(corners) } else { flat(&above(corners, scale.floor(band))) }
        };
        chart.draw_series((lowest..=highest).map(|band| Polygon::new(part(band), colour(band))))?;
    }
    for corners in cells {
        // What a hole leaves of a triangle has no fill to show it.
        let style = if corners.len() == 3 {
            WHITE.mix(0.55).stroke_width(1)
        } else {
            colour(scale.band(corners[0][2])).stroke_width(2)
        };
        chart.draw_series([PathElement::new(
            flat(&[&corners[..], &corners[..1]].concat()),
            style,
        )])?;
        chart.draw_series(
            flat(corners)
                .into_iter()
                .filter(|_| corners.len() == 1)
                .map(|point| Circle::new(point, 2, style)),
        )?;
    }
    Ok(())
}

/// The part of a triangle where the surface is at least `level`.
fn above(corners: &[[f64; 3]], level: f64) -> Corners<3> {
    let mut part = Vec::new();
    for (from, to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
        part.extend((from[2] >= level).then_some(*from));
        if (from[2] >= level) != (to[2] >= level) {
            let share = (level - from[2]) / (to[2] - from[2]);
            part.push(std::array::from_fn(|index| from[index] + share * (to[index] - from[index])));
        }
    }
    part
}

/// Colours each tile by a triangle that covers its corner, or else by one near it.
fn draw_tiles(
    map: &Panel<'_>,
    chart: &Chart<'_, '_>,
    cells: &[Corners<3>],
    scale: &Scale,
) -> Result<()> {
    let mut tiles = BTreeMap::new();
    for corners in cells {
        let at: Vec<_> =
            corners.iter().map(|corner| chart.backend_coord(&(corner[0], corner[1]))).collect();
        tiles.entry((at[0].0 / TILE, at[0].1 / TILE)).or_insert(corners[0][2]);
        let &[a, b, c] = &at[..] else { continue };
        let area = |p: (i32, i32), q: (i32, i32), r: (i32, i32)| {
            f64::from((q.0 - p.0) * (r.1 - p.1) - (q.1 - p.1) * (r.0 - p.0))
        };
        for column in a.0.min(b.0).min(c.0) / TILE..=a.0.max(b.0).max(c.0) / TILE {
            for row in a.1.min(b.1).min(c.1) / TILE..=a.1.max(b.1).max(c.1) / TILE {
                let point = (column * TILE, row * TILE);
                let weights = [area(point, b, c), area(a, point, c), area(a, b, point)]
                    .map(|part| part / area(a, b, c));
                if weights.iter().all(|weight| (0.0..=1.0).contains(weight)) {
                    tiles.insert(
                        (column, row),
                        weights
                            .iter()
                            .zip(corners)
                            .map(|(weight, corner)| weight * corner[2])
                            .sum(),
                    );
                }
            }
        }
    }
    let (left, top) = map.get_base_pixel();
    for ((column, row), value) in tiles {
        let (x, y) = (column * TILE - left, row * TILE - top);
        map.draw(&Rectangle::new([(x, y), (x + TILE, y + TILE)], colour(scale.band(value))))?;
    }
    Ok(())
}
