use std::collections::BTreeSet;
use stylewriter_page::coverage::{Coverage, MOST_STRIPS, STRIP_ROWS, Stretches, ZONE_BYTES};
use toolbox_sys::Rect;

const ZONES: u16 = 15;

fn random_rect(rng: &mut fastrand::Rng) -> Rect {
    let mut span = |size: i16| match rng.u8(..12) {
        0 => (i16::MIN, rng.i16(-50..size)),
        1 => (rng.i16(0..size + 50), i16::MAX),
        2 => (i16::MAX - 1, i16::MAX),
        _ => {
            let start = rng.i16(-100..size + 100);
            (start, start + rng.i16(1..400))
        }
    };
    let (top, bottom) = span(4860);
    let (left, right) = span(2880);
    Rect::new(top, left, bottom, right)
}

/// Each strip and zone that a rectangle overlaps.
fn cells(rect: &Rect) -> BTreeSet<(u16, u16)> {
    let rows = STRIP_ROWS as i16;
    let dots = ZONE_BYTES as i16 * 8;
    let all = (0..MOST_STRIPS as u16).flat_map(|strip| (0..ZONES).map(move |zone| (strip, zone)));
    all.filter(|&(strip, zone)| {
        let top = strip as i16 * rows;
        let left = zone as i16 * dots;
        rect.overlaps(&Rect::new(top, left, top + rows, left + dots))
    })
    .collect()
}

#[test]
fn exactly_the_zones_that_are_drawn_on_are_marked() {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut coverage = Coverage::NOTHING;
    for _ in 0..300 {
        coverage.clear();
        let mut marked = BTreeSet::new();
        for _ in 0..rng.usize(..12) {
            let rect = random_rect(&mut rng);
            assert_eq!(
                coverage.may_touch(&rect),
                !cells(&rect).is_disjoint(&marked),
                "{rect:?}"
            );
            assert_eq!(coverage.holds(&rect), cells(&rect).is_subset(&marked));
            coverage.mark(&rect);
            marked.extend(cells(&rect));
        }
        assert_eq!(coverage.is_empty(), marked.is_empty());
        assert_eq!(
            coverage.first_strip(),
            marked.first().map(|&(strip, _)| strip)
        );
        let canvas_bytes = [180, 300, 360][rng.usize(..3)];
        for strip in 0..MOST_STRIPS as u16 + 2 {
            let zones = (0..ZONES).filter(|&zone| marked.contains(&(strip, zone)));
            assert_eq!(
                coverage.zones(strip),
                zones.clone().map(|zone| 1 << zone).sum()
            );
            let wanted =
                zones.flat_map(|zone| zone * ZONE_BYTES..canvas_bytes.min((zone + 1) * ZONE_BYTES));
            let bytes = coverage
                .stretches(strip, canvas_bytes)
                .flat_map(|(start, end)| start..end);
            assert!(bytes.eq(wanted));
        }
    }
}

#[test]
fn neighbouring_zones_make_one_stretch_which_ends_with_the_canvas() {
    let mut coverage = Coverage::NOTHING;
    for (left, right) in [
        (191, 193),
        (384, 385),
        (800, 960),
        (1400, 1401),
        (2800, 2880),
    ] {
        coverage.mark(&Rect::new(32, left, 64, right));
    }
    assert_eq!(
        Vec::from_iter(coverage.stretches(1, 180)),
        [(0, 72), (96, 120), (168, 180)]
    );
    assert_eq!([coverage.zones(0), coverage.zones(2)], [0, 0]);
}

#[test]
fn stretches_gaps_and_covered_zones_agree_with_the_rectangles() {
    const CANVAS_BYTES: u16 = ZONES * ZONE_BYTES;
    let mut rng = fastrand::Rng::with_seed(3);
    let mut seen = 0;
    for _ in 0..300 {
        let top = rng.i16(0..200);
        let left = rng.i16(0..1500);
        let map = Rect::new(top, left, top + rng.i16(1..200), left + rng.i16(1..1380));
        let mut drawn = Coverage::NOTHING;
        let mut covered = Coverage::NOTHING;
        let mut other = Coverage::NOTHING;
        other.mark(&map);
        drawn.include(&other);
        covered.mark_covered(&map);
        for strip in 0..14 {
            let zones = |stretches: Stretches| {
                let each = stretches.flat_map(|(start, end)| start / ZONE_BYTES..end / ZONE_BYTES);
                BTreeSet::from_iter(each)
            };
            let marked = zones(drawn.stretches(strip, CANVAS_BYTES));
            let gaps = zones(drawn.gaps(strip, CANVAS_BYTES));
            let edges = zones(drawn.stretches_outside(&covered, strip, CANVAS_BYTES));
            for zone in 0..ZONES {
                let top = (strip * STRIP_ROWS) as i16;
                let left = (zone * ZONE_BYTES * 8) as i16;
                let cell = Rect::new(
                    top,
                    left,
                    top + STRIP_ROWS as i16,
                    left + ZONE_BYTES as i16 * 8,
                );
                assert_eq!(marked.contains(&zone), map.overlaps(&cell));
                assert_eq!(gaps.contains(&zone), !map.overlaps(&cell));
                let is_covered = marked.contains(&zone) && !edges.contains(&zone);
                assert!(!is_covered || map.contains(&cell), "{map:?}");
                seen += usize::from(is_covered);
            }
        }
    }
    assert!(seen > 1000);
}
