//! A hundred people leave a room by one door: `cargo run --example first_crowd`.

use crowdsmith::{Crowd, Error, Exit, Floor, Scene, Shape, Simulation};

fn main() -> Result<(), Error> {
    let scene = Scene::new()
        .with_floor(Floor::new("ground").with_walkable(Shape::rectangle([0.0, 0.0], [20.0, 10.0])))
        .with_exit(Exit::new("door", Shape::rectangle([19.5, 4.0], [20.0, 6.0])))
        .with_crowd(Crowd::new("guests", Shape::rectangle([0.0, 0.0], [8.0, 10.0]), 100))
        .with_duration(120.0);
    let mut simulation = Simulation::new(scene)?;
    while simulation.ended().is_none() {
        simulation.advance(5.0);
        println!("{:5.1} s: {:3} inside", simulation.time(), simulation.people().len());
    }
    assert_eq!(simulation.arrived(), 100);
    Ok(())
}

#[test]
fn everyone_leaves() {
    main().unwrap();
}
