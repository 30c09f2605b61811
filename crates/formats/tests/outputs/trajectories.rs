use std::fs;

use crowdsmith_formats::{Frame, Sample, TrajectoryFormat, TrajectoryReader, TrajectoryWriter};
use crowdsmith_geometry::Point;
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

use crate::{crowd, files_in, start};

fn written(format: TrajectoryFormat, fps: f64, sizes: &[u32]) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    let mut writer = start(folder.path(), format, fps);
    for (&people, index) in sizes.iter().zip(0..) {
        writer.write(index, crowd(index, people).into_iter().rev()).unwrap();
    }
    writer.finish().unwrap();
    folder
}

proptest! {
    #![proptest_config(ProptestConfig {
        cases: 12,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..ProptestConfig::default()
    })]

    #[test]
    fn every_format_gives_back_the_same_bits_in_any_order_of_reading(
        mut sizes in prop::collection::vec(prop_oneof![Just(0), 0..200u32], 1..40),
        visits in prop::collection::vec(0..45u32, 20),
        fps in prop::sample::select(vec![10.0, 0.1, 2.5, 29.97, 3.0]),
    ) {
        sizes.push(1);
        let expected = |index: u32| Frame { index, samples: crowd(index, *sizes.get(index as usize).unwrap_or(&0)) };
        for format in TrajectoryFormat::ALL {
            let folder = written(format, fps, &sizes);
            let mut reader = TrajectoryReader::open(&folder).unwrap();
            prop_assert_eq!((reader.fps(), reader.frame_count()), (fps, sizes.len() as u32));
            let frames: Vec<_> = reader.frames().map(Result::unwrap).collect();
            prop_assert_eq!(frames, (0..sizes.len() as u32).map(expected).collect::<Vec<_>>());
            for &index in &visits {
                prop_assert_eq!(reader.frame(index).unwrap(), expected(index));
            }
        }
    }
}

#[test]
fn parquet_spans_row_groups_and_counts_empty_frames_at_the_end() {
    let sizes = [150_000, 150_000, 10, 0, 270_000, 0, 0];
    let folder = written(TrajectoryFormat::Parquet, 10.0, &sizes);
    let mut reader = TrajectoryReader::open(&folder).unwrap();
    assert_eq!(reader.frame_count(), 7);
    for index in [4, 1, 2, 3, 0, 6] {
        assert!(reader.frame(index).unwrap().samples == crowd(index, sizes[index as usize]), "frame {index}");
    }
    let bytes = fs::metadata(folder.path().join("trajectories.parquet")).unwrap().len();
    assert!(bytes < 26 * 570_010, "{bytes} bytes: a gap was left before the footer");
}

#[test]
fn a_run_without_frames_opens() {
    for format in TrajectoryFormat::ALL {
        assert_eq!(TrajectoryReader::open(written(format, 10.0, &[])).unwrap().frame_count(), 0);
    }
}

#[test]
fn csv_is_as_documented() {
    let folder = tempfile::tempdir().unwrap();
    let mut writer = start(folder.path(), TrajectoryFormat::Csv, 10.0);
    writer
        .write(
            301,
            [Sample { id: 7, floor: 1, position: Point::new(1.5, -2.0), height: 3.5, heading: [0.6, 0.8] }],
        )
        .unwrap();
    drop(writer);
    let text = fs::read_to_string(folder.path().join("trajectories.csv")).unwrap();
    assert_eq!(text, "frame,time,id,floor,x,y,ori_x,ori_y,height\n301,30.1,7,1,1.5,-2.0,0.6,0.8,3.5\n");
}

#[test]
fn files_without_heights_are_read_as_level_ground() {
    let text = written(TrajectoryFormat::Csv, 10.0, &[]);
    fs::write(
        text.path().join("trajectories.csv"),
        "frame,time,id,floor,x,y,ori_x,ori_y\n0,0,0,0,385000,6672000,0.6,-0.8\n",
    )
    .unwrap();
    let tables = written(TrajectoryFormat::Sqlite, 10.0, &[1]);
    let database = rusqlite::Connection::open(tables.path().join("trajectories.sqlite")).unwrap();
    database
        .execute_batch("ALTER TABLE trajectory_data DROP height; ALTER TABLE trajectory_data DROP floor")
        .unwrap();
    for folder in [text, tables] {
        assert_eq!(TrajectoryReader::open(&folder).unwrap().frame(0).unwrap().samples, crowd(0, 1));
    }
}

#[test]
fn csv_cut_in_mid_row_is_read_up_to_there() {
    let folder = written(TrajectoryFormat::Csv, 10.0, &[2, 2, 1]);
    let path = folder.path().join("trajectories.csv");
    let text = fs::read_to_string(&path).unwrap();
    fs::write(&path, &text[..text.len() - 20]).unwrap();
    let mut reader = TrajectoryReader::open(&folder).unwrap();
    assert_eq!(
        reader.frames().map(|frame| frame.unwrap().samples).collect::<Vec<_>>(),
        [crowd(0, 2), crowd(1, 2)]
    );
}

#[test]
fn sqlite_has_the_schema_of_jupedsim() {
    let folder = written(TrajectoryFormat::Sqlite, 2.5, &[3, 0, 2]);
    let database = rusqlite::Connection::open(folder.path().join("trajectories.sqlite")).unwrap();
    let list = |query: &str| -> String {
        let query = format!("WITH found(item) AS ({query}) SELECT group_concat(item, ' ') FROM found");
        database.query_row(&query, [], |row| row.get(0)).unwrap()
    };
    assert_eq!(
        list("SELECT name FROM pragma_table_info('trajectory_data')"),
        "frame id pos_x pos_y ori_x ori_y floor height"
    );
    assert_eq!(list("SELECT name FROM pragma_index_info('frame_id_idx')"), "frame id");
    assert_eq!(
        list("SELECT key || '=' || value FROM metadata WHERE key != 'links_hash'"),
        "version=2 fps=2.5 xmin=0 xmax=10.5 ymin=-1 ymax=3"
    );
    assert_eq!(list("SELECT frame FROM frame_data JOIN geometry ON hash = geometry_hash"), "0 1 2");
    assert_eq!(list("SELECT id FROM floors JOIN geometry ON hash = geometry_hash"), "ground it's \"up\"");
    assert_eq!(list("SELECT id FROM trajectory_data ORDER BY rowid"), "0 3 6 0 3");
    assert_eq!(
        list("SELECT substr(wkt, 1, 18) FROM geometry JOIN metadata ON hash = value AND key = 'links_hash'"),
        "GEOMETRYCOLLECTION"
    );
}

#[test]
fn a_rerun_leaves_only_its_own_format() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("trajectories.sqlite-journal"), "stale").unwrap();
    for format in TrajectoryFormat::ALL.repeat(2) {
        start(folder.path(), format, 10.0).finish().unwrap();
        assert_eq!(files_in(folder.path()), [format.file_name()]);
    }
}

#[test]
fn nonsense_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for fps in [0.0, -1.0, f64::NAN, f64::INFINITY] {
        let error = TrajectoryWriter::create(&folder, TrajectoryFormat::Csv, fps, &[]).err().unwrap();
        assert!(error.to_string().contains("frame rate"));
    }
    let mut writer = start(folder.path(), TrajectoryFormat::Csv, 10.0);
    writer.write(4, []).unwrap();
    assert!(writer.write(4, []).is_err());
}

#[test]
fn damaged_files_give_errors_that_name_them() {
    for format in TrajectoryFormat::ALL {
        let folder = written(format, 10.0, &[5, 5, 5]);
        let path = folder.path().join(format.file_name());
        let whole = fs::read(&path).unwrap();
        let read_all = || {
            let mut reader = TrajectoryReader::open(&folder)?;
            (0..3).try_for_each(|index| reader.frame(index).map(drop))
        };
        for junk in [&b""[..], b"frame;id\n1;2\n", &whole[..20]] {
            fs::write(&path, junk).unwrap();
            assert!(read_all().unwrap_err().to_string().contains(format.file_name()));
        }
        // A flipped bit may go unnoticed, but must not crash.
        for place in (0..whole.len()).step_by(whole.len() / 1500 + 1) {
            let mut damaged = whole.clone();
            damaged[place] ^= 1 << (place % 8);
            fs::write(&path, damaged).unwrap();
            assert!(read_all().err().is_none_or(|error| error.is_bad_input()));
        }
    }
}
