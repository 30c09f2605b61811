//! What is checked of games.

use super::checker::{Checked, Checker, Target};
use crate::wording::{Subject, quoted};
use crate::{Game, limits};

/// How far a goalpost may stand outside the pitch, and the least width of a goal or a pitch, in metres.
const LEEWAY: f64 = 0.5;

impl Checked for Game {
    fn check(&self, checker: &mut Checker, subject: &Subject) {
        check_ground(self, checker, subject);
        check_sides(self, checker, subject);
        let attacks = 1.0..=f64::from(limits::ATTACKS);
        checker.number(subject, subject.key("attacks"), self.attacks.into(), &attacks, "");
        for (key, metres) in
            [("range", self.range), ("interference", self.interference), ("sight", self.sight)]
        {
            checker.number(subject, subject.key(key), metres, &limits::PLAY_DISTANCE, " m");
        }
        checker.number(subject, subject.key("ball_speed"), self.ball_speed, &limits::BALL_SPEED, " m/s");
    }
}

fn check_ground(game: &Game, checker: &mut Checker, subject: &Subject) {
    for (key, points) in [("pitch", game.pitch), ("goal", game.goal)] {
        checker.points(subject, points.into_iter(), |index| subject.key(key).index(index));
    }
    let (name, [one, other]) = (&subject.name, game.pitch);
    let (least, most) = (one.min(other), one.max(other));
    if (most - least).min_element() < LEEWAY {
        let message =
            format!("the pitch of {name} needs opposite corners, {LEEWAY} m or more apart each way");
        checker.error(subject.key("pitch"), message);
    } else if game.goal.iter().any(|&post| post.distance(post.max(least).min(most)) > LEEWAY) {
        checker.error(subject.key("goal"), format!("the goal of {name} is not on its pitch"));
    }
    if game.goal[0].distance(game.goal[1]) < LEEWAY {
        checker.error(subject.key("goal"), format!("the goalposts of {name} are less than {LEEWAY} m apart"));
    }
}

fn crowds(game: &Game) -> impl Iterator<Item = (&'static str, &String)> {
    let keeper = game.keeper.iter().map(|id| ("keeper", id));
    [("attackers", &game.attackers), ("defenders", &game.defenders)].into_iter().chain(keeper)
}

fn check_sides(game: &Game, checker: &mut Checker, subject: &Subject) {
    let scene = checker.scene;
    let find = |id: &String| scene.crowds.iter().find(|crowd| crowd.id == *id);
    let floor = find(&game.attackers).and_then(|crowd| scene.floor_index(&crowd.floor));
    for (index, (key, id)) in crowds(game).enumerate() {
        checker.reference(subject, subject.key(key), Target::Crowd, id);
        let Some(crowd) = find(id) else { continue };
        let plays = |other: &&Game| other.id != game.id && crowds(other).any(|(_, taken)| taken == id);
        let cause = if crowds(game).take(index).any(|(_, taken)| taken == id) {
            "has another part in it".to_owned()
        } else if let Some(other) = scene.games.iter().find(plays) {
            format!("also plays in the game {}", quoted(&other.id))
        } else if crowd.size() > limits::PLAYERS {
            format!("has {} people, and a side has at most {}", crowd.size(), limits::PLAYERS)
        } else if floor.is_some() && scene.floor_index(&crowd.floor) != floor {
            "is not on the attackers' floor".to_owned()
        } else if crowd.groups.is_some() {
            "comes in groups, which would hold the players together".to_owned()
        } else {
            continue;
        };
        checker.error(
            subject.key(key),
            format!("{} names the crowd {}, which {cause}", subject.name, quoted(id)),
        );
    }
}
