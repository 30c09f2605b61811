//! An exact triangle mesh of the ground, with labelled figures embedded in it.
//!
//! The mesh is cut into square tiles that are triangulated on their own. A change redoes only the tiles that
//! it touches, and gives the same mesh as building afresh.

mod grid;
pub mod noding;
mod query;
mod tile;
mod triangle;

use std::collections::BTreeMap;
use std::fmt::Debug;
use std::sync::Arc;

use rayon::prelude::*;

use crate::{Bounds, Polygon, Segment};
use grid::Grid;
use tile::{Layers, Tile};
pub use triangle::{Edge, Triangle};

/// What tells one embedded figure from another.
pub trait Label: Copy + Ord + Debug + Send + Sync {}

impl<L: Copy + Ord + Debug + Send + Sync> Label for L {}

/// Something whose lines become edges of the mesh.
#[derive(Clone, Debug, PartialEq)]
pub enum Figure {
    /// Clean polygons that do not overlap. The triangles inside carry the label.
    Area(Arc<[Polygon]>),
    /// Loose segments. The edges along them carry the label.
    Seam(Vec<Segment>),
}

impl Figure {
    fn edges(&self) -> impl Iterator<Item = Segment> + '_ {
        let (polygons, segments): (&[Polygon], &[Segment]) = match self {
            Self::Area(polygons) => (polygons, &[]),
            Self::Seam(segments) => (&[], segments),
        };
        polygons.iter().flat_map(Polygon::edges).chain(segments.iter().copied())
    }
}

/// Triangles that cover the ground exactly. Coordinates are kept to a micrometre.
#[derive(Debug)]
pub struct Mesh<L> {
    grid: Grid,
    tiles: Vec<Arc<Tile<L>>>,
    /// The number of each tile's first triangle.
    starts: Vec<u32>,
    triangles: Vec<Triangle>,
    label_sets: Vec<Arc<[L]>>,
}

impl<L: Label> Mesh<L> {
    /// Triangulates clean `ground`. Figures have distinct labels, and may cross each other and leave the ground.
    pub fn new(ground: &Arc<[Polygon]>, figures: &[(L, Figure)]) -> Self {
        Self::build(ground, figures, None)
    }

    /// The same as [`Mesh::new`], but keeps the tiles of this mesh that come out unchanged.
    pub fn rebuilt(&self, ground: &Arc<[Polygon]>, figures: &[(L, Figure)]) -> Self {
        Self::build(ground, figures, Some(self))
    }

    /// This mesh without the figures that `is_removed` picks and with the `added` ones.
    pub fn edited(&self, is_removed: impl Fn(L) -> bool, added: &[(L, Figure)]) -> Self {
        let is_kept = |label: &Option<L>| !label.is_some_and(&is_removed);
        let kept = |tile: usize| {
            self.tiles[tile].layers.iter().filter(|(label, _)| is_kept(label)).cloned().collect()
        };
        let losing = (0..self.tiles.len())
            .filter(|&tile| !self.tiles[tile].layers.iter().all(|(label, _)| is_kept(label)));
        let mut changed: BTreeMap<usize, Layers<L>> = losing.map(|tile| (tile, kept(tile))).collect();
        for (label, figure) in added {
            for (tile, cutting) in self.grid.cut(figure) {
                changed.entry(tile).or_insert_with(|| kept(tile)).push((Some(*label), Arc::new(cutting)));
            }
        }
        let mut tiles = self.tiles.clone();
        for (index, tile) in triangulate(self.grid, changed.into_iter().collect(), Some(self)) {
            tiles[index] = tile;
        }
        Self::join(self.grid, tiles)
    }

    /// All the triangles. Their numbers hold for this mesh only.
    #[inline]
    pub fn triangles(&self) -> &[Triangle] {
        &self.triangles
    }

    /// The sorted sets of labels that [`Triangle::cover`] and [`Triangle::seams`] index. The first is empty.
    #[inline]
    pub fn label_sets(&self) -> &[Arc<[L]>] {
        &self.label_sets
    }

    /// How many of its tiles it does not share with `other`.
    pub fn tiles_differing_from(&self, other: &Self) -> usize {
        let is_shared = |(tile, index): (&Arc<Tile<L>>, usize)| {
            other.tiles.get(index).is_some_and(|old| Arc::ptr_eq(old, tile))
        };
        self.tiles.iter().zip(0..).filter(|&tile| !is_shared(tile)).count()
    }

    fn build(ground: &Arc<[Polygon]>, figures: &[(L, Figure)], earlier: Option<&Self>) -> Self {
        let corners = || ground.iter().flat_map(Polygon::points);
        let grid = Grid::covering(Bounds::around(corners()), corners().count());
        let ground = Figure::Area(Arc::clone(ground));
        let mut layers: Vec<(usize, Layers<L>)> =
            (0..grid.tile_count()).map(|tile| (tile, Vec::new())).collect();
        for (label, figure) in
            [(None, &ground)].into_iter().chain(figures.iter().map(|(label, figure)| (Some(*label), figure)))
        {
            for (tile, cutting) in grid.cut(figure) {
                layers[tile].1.push((label, Arc::new(cutting)));
            }
        }
        let tiles = triangulate(grid, layers, earlier.filter(|earlier| earlier.grid == grid));
        Self::join(grid, tiles.into_iter().map(|(_, tile)| tile).collect())
    }

    /// Lays the tiles' triangles end to end, and links those that face each other across a border.
    fn join(grid: Grid, tiles: Vec<Arc<Tile<L>>>) -> Self {
        let mut triangles = Vec::with_capacity(tiles.iter().map(|tile| tile.triangles.len()).sum());
        let mut label_sets: Vec<Arc<[L]>> = vec![Arc::from([])];
        let mut starts = Vec::with_capacity(tiles.len());
        for tile in &tiles {
            let (start, first_set) = (triangles.len() as u32, label_sets.len() as u32 - 1);
            triangles.extend(tile.triangles.iter().map(|triangle| triangle.renumbered(start, first_set)));
            label_sets.extend_from_slice(&tile.label_sets[1..]);
            starts.push(start);
        }
        let columns = grid.counts[0] as usize;
        for (index, tile) in tiles.iter().enumerate() {
            let before = [index.checked_sub(1).filter(|_| index % columns > 0), index.checked_sub(columns)];
            for (axis, other) in
                before.into_iter().enumerate().filter_map(|(axis, other)| Some((axis, other?)))
            {
                let facing = &tiles[other].borders[axis + 2];
                for &(place, edge) in &tile.borders[axis] {
                    if let Ok(found) = facing.binary_search_by_key(&place, |&(place, _)| place) {
                        let (edge, twin) =
                            (edge.shifted(starts[index]), facing[found].1.shifted(starts[other]));
                        triangles[edge.triangle() as usize].twins[edge.side()] = twin;
                        triangles[twin.triangle() as usize].twins[twin.side()] = edge;
                    }
                }
            }
        }
        Self { grid, tiles, starts, triangles, label_sets }
    }
}

fn triangulate<L: Label>(
    grid: Grid,
    tiles: Vec<(usize, Layers<L>)>,
    earlier: Option<&Mesh<L>>,
) -> Vec<(usize, Arc<Tile<L>>)> {
    let tile = |(index, mut layers): (usize, Layers<L>)| {
        layers.sort_by_key(|&(label, _)| label);
        let unchanged = earlier.map(|mesh| &mesh.tiles[index]).filter(|tile| tile.layers == layers);
        (index, unchanged.cloned().unwrap_or_else(|| Arc::new(Tile::new(layers, grid.extent(index)))))
    };
    tiles.into_par_iter().map(tile).collect()
}
