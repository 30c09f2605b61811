// Generated from the Rust types by `UPDATE=1 cargo test -p crowdsmith-studio typescript`.

import type { Edit, Planner, Scene } from "./scene";

/**
 * A picture to trace.
 */
export type Background = {
/**
 * Where to get it, relative to the page. It changes with the picture.
 */
url: string,
/**
 * Null until `place_background` has been sent for this picture.
 */
placement: Placement | null, };

/**
 * A part of a route's centre line.
 */
export type Band = {
/**
 * The index of the route, from the shortest.
 */
route: number,
/**
 * The route's share of the capacity.
 */
width: number, points: Array<[number, number]>, };

/**
 * A lift's car.
 */
export type Car = { height: number, is_open: boolean, };

/**
 * Why a request was refused, as far as a page can act on it.
 */
export type Cause = "invalid" | "unsaved" | "no_file" | "conflict" | "forbidden" | "failed";

/**
 * A text message from a page.
 */
export type ClientMessage = {
/**
 * Any number. If it is given, `done` or `refused` comes back with it, after the states that it changed.
 */
ticket?: number, } & ({ "type": "view" } & View | { "type": "next_frame" } & NextFrame | { "type": "pick" } & Pick | { "type": "probe" } & Probe | { "type": "see_from" } & SeeFrom | { "type": "study_flow" } & StudyFlow | { "type": "play" } & Play | { "type": "pause" } & Pause | { "type": "step" } & Step | { "type": "set_speed" } & SetSpeed | { "type": "seek" } & Seek | { "type": "restart" } & Restart | { "type": "edit" } & MakeEdit | { "type": "undo" } & Undo | { "type": "redo" } & Redo | { "type": "set_gauges" } & SetGauges | { "type": "place_background" } & PlaceBackground | { "type": "remove_background" } & RemoveBackground | { "type": "open" } & Open | { "type": "save" } & Save);

/**
 * Where the run stands. It comes ten times a second at most, and at once after a request.
 */
export type Clock = { time: number,
/**
 * The latest time that this run has reached, for the length of the timeline.
 */
furthest: number,
/**
 * The time at which the run ends at the latest.
 */
limit: number,
/**
 * It stays true at the end of a run, so that a drawn entrance or an undo sets things going again.
 */
playing: boolean,
/**
 * The simulated seconds a second that were asked for. Null is as fast as possible.
 */
speed: number | null,
/**
 * The simulated seconds a second of late.
 */
speed_reached: number,
/**
 * The time that the engine is hurrying to, after `seek` or an edit from the start.
 */
seeking: number | null,
/**
 * Why time stands still. An example on which nothing was drawn plays again by itself.
 */
ended: Ended | null, inside: number,
/**
 * Those inside, by the index of their floor. On a connection that is the floor of the nearer end.
 */
on_floors: Array<number>, arrived: number,
/**
 * Those who have yet to come in.
 */
to_come: number,
/**
 * One for each of the scene's lifts.
 */
lift_cars: Array<Car>,
/**
 * One for each of the scene's games.
 */
games: Array<GameView>, };

/**
 * What the value of a person in a frame stands for.
 */
export type ColourBy = "source" | "goal" | "speed" | "density" | "knowledge" | "model";

/**
 * One piece of a minimum cut.
 */
export type CutOpening = { points: Array<[number, number]>, middle: [number, number], width: number, };

/**
 * The work in hand and its file.
 */
export type DocumentState = {
/**
 * The file that `save` writes, within `folder`. Null until a name has been given.
 */
file: string | null,
/**
 * A name to offer for saving.
 */
suggested_file: string,
/**
 * The only folder in which files are read and written.
 */
folder: string,
/**
 * Whether there are changes that no file holds.
 */
unsaved: boolean,
/**
 * Whether those changes came from an autosave. Opening `file` with `discard` drops them.
 */
recovered: boolean,
/**
 * The label of the step that `undo` would take back.
 */
undo: string | null,
/**
 * The label of the step that `redo` would make again.
 */
redo: string | null, background: Background | null, gauges: Array<Gauge>, };

/**
 * A request with a ticket was carried out.
 */
export type Done = { ticket: number, };

/**
 * What an overlay shows.
 */
export type Drawing = { "kind": "polygons", polygons: Array<Array<Array<[number, number]>>>, } | { "kind": "lines", lines: Array<Array<[number, number]>>, } | { "kind": "axis", lines: Array<Array<[number, number]>>, spokes: Array<[[number, number], [number, number]]>, } | { "kind": "graph", nodes: Array<[number, number]>, edges: Array<[[number, number], [number, number]]>, } | { "kind": "bands", bands: Array<Band>, } | { "kind": "cut", capacity: number, rate: number, openings: Array<CutOpening>, remarks: Array<string>, } | { "kind": "signs", signs: Array<SignMark>, } | { "kind": "grid", origin: [number, number], cell: number, columns: number, rows: number, values: Array<number>, max: number, unit: string, };

/**
 * Why a run is over.
 */
export type Ended = "everyone_left" | "nobody_can_leave" | "time_limit";

/**
 * A built-in scene.
 */
export type Example = {
/**
 * What `open` calls it.
 */
name: string,
/**
 * For its title, its description and a thumbnail.
 */
scene: Scene, };

/**
 * Something wrong or doubtful. Its texts may hold users' names.
 */
export type Fault = { message: string, help: string | null,
/**
 * A path into the scene, such as `barriers[2].width`.
 */
place: string | null, };

/**
 * Time series up to the present, of at most 240 points. They come twice a second at most.
 */
export type Figures = { times: Array<number>, inside: Array<number>, arrived: Array<number>, gauges: Array<Readings>, metrics: Metrics, };

/**
 * A game at the clock's time.
 */
export type GameView = { floor: number, goals: number, attacks: number, outcome: string | null, ball: [number, number] | null, passes: Array<PassView>, };

/**
 * A line over which flow is measured, or an area in which density is. It has no effect on the run.
 */
export type Gauge = {
/**
 * A name that no other gauge has.
 */
id: string, kind: GaugeKind,
/**
 * The index of its floor.
 */
floor: number,
/**
 * A polyline for flow, and a ring for density.
 */
points: Array<[number, number]>, };

/**
 * What a gauge measures.
 */
export type GaugeKind = "flow" | "density";

/**
 * The group that someone came with.
 */
export type GroupReport = { number: number,
/**
 * The ids of the others who are still inside.
 */
companions: Array<number>,
/**
 * How well it keeps together just now, in words.
 */
state: string | null, };

/**
 * The first message on a socket.
 */
export type Hello = {
/**
 * The release of Crowdsmith.
 */
version: string, gallery: Array<Example>, };

/**
 * The part of a path that lies on one floor or connection.
 */
export type Leg = {
/**
 * The indices of the floors at the ends of its connection, or that of its floor twice.
 */
floors: [number, number],
/**
 * Each is x, y and height.
 */
points: Array<[number, number, number]>, };

/**
 * How to read the values, from 0 to 31, in the frames that follow.
 */
export type Legend = { colour_by: ColourBy, scale: Scale, };

/**
 * How much a notice matters.
 */
export type Level = "info" | "warning" | "error";

/**
 * Changes the scene from now on. At time 0 it changes the starting scene.
 */
export type MakeEdit = { edit: Edit,
/**
 * What the undo step is called, such as "Draw barrier".
 */
label?: string,
/**
 * Edits in a row with the same gesture are one undo step.
 */
gesture?: string,
/**
 * Makes it as if the scene had always been so, and runs again up to the present. For drags on the timeline.
 */
from_start?: boolean, };

/**
 * A timed edit, or one part of a timed batch.
 */
export type Mark = { time: number,
/**
 * The edit's key, such as `add`, `remove` or `add_shape`.
 */
verb: string,
/**
 * The kind of the element, if the edit is of one.
 */
kind: string | null, id: string | null, };

/**
 * How the run has gone up to the present, as in `summary.json`.
 */
export type Metrics = { collisions: number, travel_time: number | null, distance: number | null,
/**
 * In W/kg.
 */
energy: number | null,
/**
 * When the first began.
 */
deadlock: number | null,
/**
 * The shares of their time for which groups were coherent, partially social and totally social.
 */
sociality: [number, number, number] | null, };

/**
 * A constant of a walking model.
 */
export type ModelParameter = { name: string, value: number, };

/**
 * Asks for one frame, which comes as soon as it would differ from the last. Send it again after each frame.
 */
export type NextFrame = object;

/**
 * Something to tell the user in passing.
 */
export type Notice = { level: Level, message: string, };

/**
 * Replaces the scene with another, and plays it. A blank scene starts paused.
 */
export type Open = { source: Source,
/**
 * Whether unsaved work may be lost.
 */
discard?: boolean, };

/**
 * Something that the server can draw over the plan.
 */
export type Overlay = "ground" | "mesh" | "routes" | "density" | "medial_axis" | "visibility" | "minimum_cut" | "flow_routes" | "signs" | "flow_field" | "flowlines" | "reeb_graph";

/**
 * One of the overlays that the view asks for.
 */
export type OverlayState = { overlay: Overlay, floor: number, drawing: Drawing, };

/**
 * A link of a game's graph, with its share of the greatest flow along any.
 */
export type PassView = { line: [[number, number], [number, number]], share: number, is_usable: boolean, };

/**
 * Stops time.
 */
export type Pause = object;

/**
 * What one person does, and why.
 */
export type PersonReport = {
/**
 * Its low 18 bits are their tag in frames.
 */
id: number, floor: number, position: [number, number], radius: number, speed: number, free_speed: number, source: string, profile: string,
/**
 * Such as `orca` or `orca+stream`.
 */
model: string | null, group: GroupReport | null,
/**
 * How far they have gone.
 */
distance: number, start_time: number,
/**
 * The area or exit that they head for.
 */
goal: string | null, later_stops: Array<string>, route: Array<[number, number]>,
/**
 * Words that follow their name, such as "is held up by other people".
 */
doing: string,
/**
 * Sentences on what they have not learned of, and on a jam that they avoid.
 */
remarks: Array<string>,
/**
 * Whoever is in their way.
 */
behind: number | null, };

/**
 * The person whom this page has picked.
 */
export type PersonState = {
/**
 * Null if nobody is picked, or they have left.
 */
person: PersonReport | null, };

/**
 * Picks a person for this page to follow, on the floor of its view. With neither `at` nor `id`, nobody.
 */
export type Pick = {
/**
 * Whoever is nearest to this point.
 */
at?: [number, number],
/**
 * How far their body may be from it. The default is 0.5 m.
 */
reach?: number, id?: number, };

/**
 * A point of a floor's plan. It may lie on a connection of that floor.
 */
export type Place = {
/**
 * The index of the floor.
 */
floor: number, at: [number, number], };

/**
 * Moves or scales the picture that was uploaded.
 */
export type PlaceBackground = { placement: Placement, };

/**
 * Where a picture lies on the plan.
 */
export type Placement = {
/**
 * Its lower left corner.
 */
origin: [number, number], metres_per_pixel: number,
/**
 * From 0 to 1.
 */
opacity: number, };

/**
 * Lets time pass.
 */
export type Play = object;

/**
 * Keeps this page told of the path between two places, until it asks for another or for none.
 */
export type Probe = { query?: ProbeQuery, };

/**
 * The answer to a probe. It comes again when the ground changes, and never for a query that was overtaken in waiting.
 */
export type ProbeAnswer = { number: number, path: ProbePath | null,
/**
 * Why there is no path.
 */
fault: string | null, };

/**
 * A path that was found.
 */
export type ProbePath = {
/**
 * In the plan.
 */
length: number,
/**
 * The length, weighted by the ground.
 */
cost: number, legs: Array<Leg>, };

/**
 * A path that is asked for.
 */
export type ProbeQuery = {
/**
 * Any number. The answer has it too.
 */
number: number, from: Place, to: Place,
/**
 * The default is `adult`.
 */
profile?: string,
/**
 * The default is the profile's.
 */
radius?: number,
/**
 * The default is the profile's.
 */
planner?: Planner, };

/**
 * What a gauge has measured.
 */
export type Readings = { id: string,
/**
 * One for each of `times`. Null before the gauge was drawn.
 */
values: Array<number | null>,
/**
 * The crossings of a line so far, or the people now in an area.
 */
count: number, };

/**
 * Makes the last step that was taken back again.
 */
export type Redo = object;

/**
 * A request changed nothing. This is also the body of an HTTP error.
 */
export type Refused = { ticket: number | null, cause: Cause,
/**
 * At least one.
 */
faults: Array<Fault>, };

/**
 * Takes the picture away.
 */
export type RemoveBackground = object;

/**
 * Goes to time 0, and makes all that was drawn during the run a part of the starting scene.
 */
export type Restart = object;

/**
 * Writes the starting scene with its timed edits. `saved` comes back.
 */
export type Save = {
/**
 * Another file in the folder, which is the scene's file from then on. `.json` is added if it is missing.
 */
file?: string,
/**
 * Whether a file that somebody else wrote may be replaced.
 */
overwrite?: boolean, };

/**
 * The file is written. `crowdsmith run FILE --duration TIME` ends with this hash.
 */
export type Saved = { file: string, time: number, state_hash: string, };

/**
 * The meaning of values.
 */
export type Scale = { "kind": "categories", names: Array<string>, } | { "kind": "range", max: number, unit: string, };

/**
 * The scene at the present time of the run.
 */
export type SceneState = {
/**
 * Rises when another scene is opened: the time to fit the view and to drop the selection.
 */
opening: number,
/**
 * It has no `edits`; see `marks`. Elements outside their `active` windows are in it too.
 */
scene: Scene,
/**
 * The edits that the run makes on its way, past and to come, in order of time.
 */
marks: Array<Mark>,
/**
 * Those of the scene, and the built-in ones.
 */
profiles: Array<TypicalPerson>, };

/**
 * Sets the eye of the `visibility` overlay, on the floor of this page's view.
 */
export type SeeFrom = { at?: [number, number], };

/**
 * Goes back or forward to a time. Edits made after it are kept, and happen again at their times.
 */
export type Seek = { time: number, };

/**
 * A text message to a page. All but the last four are states: each replaces the one before it.
 */
export type ServerMessage = { "type": "hello" } & Hello | { "type": "scene" } & SceneState | { "type": "document" } & DocumentState | { "type": "clock" } & Clock | { "type": "legend" } & Legend | { "type": "figures" } & Figures | { "type": "overlay" } & OverlayState | { "type": "person" } & PersonState | { "type": "probe" } & ProbeAnswer | { "type": "done" } & Done | { "type": "refused" } & Refused | { "type": "saved" } & Saved | { "type": "notice" } & Notice;

/**
 * Replaces all gauges, as one undo step. Those that stay the same keep their readings.
 */
export type SetGauges = { gauges: Array<Gauge>, };

/**
 * Sets the simulated seconds a second.
 */
export type SetSpeed = {
/**
 * From 0.01 to 10,000. Null is as fast as possible.
 */
speed: number | null, };

/**
 * A place for a sign, and the unit vector along which it points.
 */
export type SignMark = { at: [number, number], towards: [number, number], };

/**
 * Where a scene comes from.
 */
export type Source = { "kind": "blank" } | { "kind": "example", name: string, } | { "kind": "file", file: string, };

/**
 * Pauses, and advances by one step of 0.1 s.
 */
export type Step = object;

/**
 * Says which flow this page's overlays of the flow show.
 */
export type StudyFlow = {
/**
 * The id of a flow plan. The default is the flow from all crowds and entrances.
 */
plan?: string,
/**
 * They show the scene as this edit would leave it, though it is not made. One that is at fault is ignored.
 */
trial?: Edit, };

/**
 * The mean values of a profile, with all that it inherits.
 */
export type TypicalPerson = { id: string, radius: number, speed: number, stairs_up: number, stairs_down: number, time_gap: number, delay: number,
/**
 * Those that its walking model takes.
 */
model_parameters: Array<ModelParameter>, };

/**
 * Takes back the last step, of whichever page.
 */
export type Undo = object;

/**
 * Says what this page shows. No frame or overlay comes before the first.
 */
export type View = {
/**
 * The index of the floor.
 */
floor: number,
/**
 * Whether frames hold the people of all floors.
 */
stacked: boolean,
/**
 * The lower left corner. Leave a margin, so that panning uncovers no empty ground.
 */
min: [number, number],
/**
 * The upper right corner.
 */
max: [number, number], colour_by: ColourBy, overlays: Array<Overlay>, };
