//! Which cell of one field lies at the same place as a cell of another.

use super::Node;

/// A function from a cell of `first` to the cell of `second` at its centre, as row and column.
///
/// Gives None unless both nodes are fields, and either share their coordinates or are both located
/// on the earth.
pub fn counterpart<'a>(
    first: &'a Node,
    second: &'a Node,
) -> Option<impl Fn(usize, usize) -> Option<(usize, usize)> + Sync + 'a> {
    let first_field = first.field()?;
    let second_field = second.field()?;
    let share_coordinates = first.coordinate_system == second.coordinate_system;
    let are_on_earth =
        first.coordinate_system.georef().is_some() && second.coordinate_system.georef().is_some();
    if !(share_coordinates || are_on_earth) {
        return None;
    }

    // Overlapping radials would otherwise be matched with their neighbours.
    let share_grid = share_coordinates
        && first_field.geometry == second_field.geometry
        && first_field.shape() == second_field.shape();
    let second_cell_at = second_field.cell_finder();
    Some(move |row, column| {
        if share_grid {
            return Some((row, column));
        }
        let centre = first_field.cell_centre(row, column);
        if share_coordinates {
            return second_cell_at(centre);
        }
        let position = first.coordinate_system.to_earth(centre)?;
        second_cell_at(second.coordinate_system.to_local(position)?)
    })
}
