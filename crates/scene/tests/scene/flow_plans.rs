use crowdsmith_scene::{Control, Edit, ElementKind, Entrance, FlowPlan, Scene};

use crate::{assert_error, room, square};

fn filled(plan: FlowPlan) -> Scene {
    room().with_flow_plan(plan).with_entrance(Entrance::filling("gate", square(2.0), "main"))
}

#[test]
fn an_entrance_with_a_plan_needs_no_rate_and_keeps_its_plan_through_edits() {
    let mut scene = filled(FlowPlan::new("main"));
    assert_eq!(scene.validate(), []);
    assert!(scene.apply(&Edit::remove(ElementKind::FlowPlan, "main")).is_err());
    scene.apply(&Edit::rename(ElementKind::FlowPlan, "main", "eastward")).unwrap();
    assert_eq!(scene.entrances[0].flow_plan.as_deref(), Some("eastward"));
}

#[test]
fn a_plan_must_exist_and_have_its_controls_in_range() {
    assert_error(filled(FlowPlan::new("mian")), "names the flow plan \"main\"");
    assert_error(filled(FlowPlan::new("main").with_congestion(2.5)), "from 0 to 2");
    assert_error(filled(FlowPlan::new("main").with_cooperation(Control::curve([(0.0, 1.5)]))), "from 0 to 1");
}

#[test]
fn a_curve_is_level_beyond_its_ends() {
    let curve = Control::curve([(10.0, 1.0), (20.0, 2.0), (20.0, 0.5)]);
    assert_eq!([0.0, 15.0, 20.0, 99.0].map(|seconds| curve.at(&room(), seconds)), [1.0, 1.5, 0.5, 0.5]);
}
