//! Whether one path can be bent into another without leaving the regions that they touch.

use std::collections::VecDeque;

use crowdsmith_geometry::{Segment, Spot};

use super::Trip;
use super::channel::Channel;
use super::ground::{Ground, NONE, TOUCH, edges_of, face_of, next, previous};
use super::trace::Leg;

/// `None` unless both paths keep to the ground and have the same ends.
pub(super) fn are_homotopic(ground: &Ground, one: &[Spot], other: &[Spot]) -> Option<bool> {
    let is_same = |a: &Spot, b: &Spot| a.layer == b.layer && a.point.distance(b.point) <= TOUCH;
    let trip = Trip { from: *one.first()?, to: *one.last()?, shut: &[] };
    if !is_same(&trip.from, other.first()?) || !is_same(&trip.to, other.last()?) {
        return None;
    }
    let mut legs = ground.trace(one)?;
    let back = ground.trace(other)?;
    legs.extend(back.iter().rev().map(|leg| Leg { segment: leg.segment.reversed(), ..*leg }));
    legs.push(Leg { segment: Segment::new(trip.from.point, trip.from.point), face: legs[0].face });
    let round_trip = Channel::new(ground, &legs, &trip)?;
    let ties = ties(ground, &touched_regions(ground, &legs));

    // With the ties cut, the faces form a graph, in which a loop shrinks to nothing only by retracing its steps.
    let mut waiting: Vec<u32> = round_trip.gates.iter().rev().map(|gate| gate.edge).collect();
    let mut crossed: Vec<u32> = Vec::new();
    while let Some(edge) = waiting.pop() {
        let twin = ground.twin(edge)?;
        let is_tie = |half: &u32| ties[ground.origin(*half) as usize] == *half;
        if let Some(tie) = [edge, twin].into_iter().find(is_tie) {
            // Goes round the tie's loose end instead, starting from the far side as this is a stack.
            let mut exit = twin;
            loop {
                let entry =
                    if ground.origin(exit) == ground.origin(tie) { previous(exit) } else { next(exit) };
                if entry == edge {
                    break;
                }
                exit = ground.twin(entry)?;
                waiting.push(exit);
            }
        } else if crossed.pop_if(|last| *last == twin).is_none() {
            crossed.push(edge);
        }
    }
    Some(crossed.is_empty())
}

/// For each face, whether it is in a stretch of one kind of ground that a leg touches.
fn touched_regions(ground: &Ground, legs: &[Leg]) -> Vec<bool> {
    let mut is_free = vec![false; ground.face_count() as usize];
    let mut waiting: Vec<u32> =
        legs.iter().flat_map(|leg| ground.faces_along(ground.layer(leg.face), leg.segment)).collect();
    while let Some(face) = waiting.pop() {
        if !std::mem::replace(&mut is_free[face as usize], true) {
            let neighbours = edges_of(face).filter_map(|edge| ground.twin(edge)).map(face_of);
            waiting.extend(
                neighbours.filter(|&other| ground.surface().kind(other) == ground.surface().kind(face)),
            );
        }
    }
    is_free
}

/// For each vertex amid free faces, the half-edge that leads from it towards their rim.
fn ties(ground: &Ground, is_free: &[bool]) -> Vec<u32> {
    let is_amid = |vertex: u32| {
        ground.is_inner(vertex) && ground.fan(vertex).all(|spoke| is_free[face_of(spoke) as usize])
    };
    let mut ties = vec![NONE; ground.vertices().len()];
    let mut waiting: VecDeque<u32> = (0..ties.len() as u32).filter(|&vertex| !is_amid(vertex)).collect();
    while let Some(vertex) = waiting.pop_front() {
        for tie in ground.fan(vertex).map(previous) {
            let loose = ground.origin(tie);
            if ties[loose as usize] == NONE && is_amid(loose) {
                ties[loose as usize] = tie;
                waiting.push_back(loose);
            }
        }
    }
    ties
}
