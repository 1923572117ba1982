//! Three polished balls on a chequered floor, by ray tracing.

type Vector = [f32; 3];

const EYE: Vector = [0.0, 1.5, -6.0];
/// Towards the light, and of length 1.
const LIGHT: Vector = [-0.48, 0.64, -0.6];
/// Each rests on the floor, so its height is its radius.
const BALLS: [(Vector, f32); 3] = [
    ([0.1, 1.15, 0.6], 0.85),
    ([-2.1, 0.7, -0.3], 0.3),
    ([2.0, 0.55, -0.7], 0.6),
];
const BOUNCES: u8 = 2;

fn dot(a: Vector, b: Vector) -> f32 {
    a[0] * b[0] + a[1] * b[1] + a[2] * b[2]
}

fn along(start: Vector, direction: Vector, distance: f32) -> Vector {
    [0, 1, 2].map(|axis| start[axis] + direction[axis] * distance)
}

fn unit(vector: Vector) -> Vector {
    vector.map(|part| part / dot(vector, vector).sqrt())
}

/// The distance to the nearest ball in the way, its centre and its grey.
fn ball_hit(start: Vector, direction: Vector) -> Option<(f32, Vector, f32)> {
    let hits = BALLS.iter().filter_map(|&(centre, grey)| {
        let offset = along(centre, start, -1.0);
        let middle = dot(offset, direction);
        let half_chord = (centre[1].powi(2) - dot(offset, offset) + middle * middle).sqrt();
        (middle - half_chord > 0.001).then_some((middle - half_chord, centre, grey))
    });
    hits.min_by(|a, b| a.0.total_cmp(&b.0))
}

fn trace(start: Vector, direction: Vector, bounces: u8) -> f32 {
    if let Some((distance, centre, grey)) = ball_hit(start, direction) {
        let place = along(start, direction, distance);
        let normal = unit(along(place, centre, -1.0));
        let mirrored = along(direction, normal, -2.0 * dot(direction, normal));
        let shine = dot(mirrored, LIGHT).max(0.0).powi(30);
        let reflection = match bounces {
            0 => 0.5,
            _ => trace(place, mirrored, bounces - 1),
        };
        return grey * (0.1 + 0.8 * dot(normal, LIGHT).max(0.0)) + 0.22 * reflection + shine;
    }
    if direction[1] >= 0.0 {
        return 1.0 - 1.2 * direction[1].min(0.4);
    }
    let distance = -start[1] / direction[1];
    let place = along(start, direction, distance);
    let is_light = (place[0].floor() + place[2].floor()).rem_euclid(2.0) < 1.0;
    let tile = if is_light { 1.0 } else { 0.5 };
    let light = ball_hit(place, LIGHT).map_or(1.0, |_| 0.45);
    let haze = (distance / 22.0).min(1.0).powi(2);
    tile * light * (1.0 - haze) + 0.9 * haze
}

/// From 0 for black to 1 for white, at a place given in inches from the picture's centre.
pub fn brightness(across: f32, up: f32) -> f32 {
    trace(EYE, unit([across, up - 0.6, 6.2]), BOUNCES).min(1.0)
}
