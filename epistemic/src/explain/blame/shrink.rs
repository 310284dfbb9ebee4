//! Dropping what is spare from a list, by a test that gives no hint.

/// Drops members, the last first, for as long as the rest `is_enough`. The list must be enough to
/// begin with, and stays so if the test is interrupted.
///
/// The stretch to drop halves after a failure and doubles after two successes. So a few members
/// among many take a logarithm of tests each, and a list with nothing spare about one each.
pub(crate) fn shrink<T: Clone, E>(
    kept: &mut Vec<T>,
    mut is_enough: impl FnMut(&[T]) -> Result<bool, E>,
) -> Result<(), E> {
    // A refutation costs far more than a world view. Where any few members will do, as any four of
    // fifty goals in three steps, a short prefix spares the refutations of ever smaller halves.
    for length in [8, 32] {
        if 4 * length <= kept.len() && is_enough(&kept[..length])? {
            kept.truncate(length);
        }
    }
    // Those from `open` on are needed.
    let (mut open, mut stretch, mut was_spare) = (kept.len(), kept.len().div_ceil(2), false);
    while open > 0 {
        let start = open - stretch.min(open);
        let rest = [&kept[..start], &kept[open..]].concat();
        let is_spare = is_enough(&rest)?;
        if is_spare {
            (*kept, open) = (rest, start);
            stretch = if was_spare { 2 * stretch } else { stretch.div_ceil(2) };
        } else if start + 1 == open {
            (open, stretch) = (start, 1);
        } else {
            stretch = (open - start).div_ceil(2);
        }
        was_spare = is_spare && (was_spare || stretch == 1);
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    fn tests_to_find(needed: &[usize], count: usize) -> usize {
        let (mut kept, mut tests) = (Vec::from_iter(0..count), 0);
        let is_enough = |rest: &[usize]| {
            tests += 1;
            Ok::<_, ()>(needed.iter().all(|it| rest.binary_search(it).is_ok()))
        };
        shrink(&mut kept, is_enough).unwrap();
        assert_eq!(kept, needed);
        tests
    }

    #[test]
    fn few_members_among_many_take_few_tests() {
        assert!(tests_to_find(&[], 10_000) <= 15);
        assert!(tests_to_find(&[7777], 10_000) <= 37);
        assert!(tests_to_find(&[3, 5000, 9998], 10_000) <= 92);
    }

    #[test]
    fn a_list_without_a_spare_member_takes_about_one_test_each() {
        assert!(tests_to_find(&Vec::from_iter(0..200), 200) <= 212);
    }
}
