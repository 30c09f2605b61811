// Generated from docs/scene.schema.json by `npm run generate`. Do not edit.

/**
 * A clock time may have seconds, and hours from 24 on are those of later days.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Time".
 */
export type Time = number | string;
/**
 * A ring in either direction, closed or not, or a WKT polygon, multipolygon or collection.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Shape".
 */
export type Shape = Point[] | string;
/**
 * In metres. The y axis points up the plan.
 *
 * @minItems 2
 * @maxItems 2
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Point".
 */
export type Point = [number, number];
/**
 * What a connection is, which decides how fast people pass it.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "ConnectionKind".
 */
export type ConnectionKind = "stairs" | "ramp" | "escalator" | "level";
/**
 * @minItems 2
 * @maxItems 2
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Window".
 */
export type Window = [Time, Time | null];
/**
 * The windows in which an element exists. They may overlap, and come in any order.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Active".
 */
export type Active = Window[];
/**
 * A number is the same for everyone, "min" and "max" alone are uniform, and "mean" and "sd" are normal or log-normal.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Distribution".
 */
export type Distribution =
  | number
  | {
      /**
       * The default is "normal" with a mean, and "uniform" without.
       */
      kind?: "uniform" | "normal" | "log_normal" | null;
      /**
       * The mean of the value itself, also for a log-normal.
       */
      mean?: number | null;
      /**
       * The standard deviation of the value itself, also for a log-normal.
       */
      sd?: number | null;
      /**
       * The least value. The default is three standard deviations down, but not below zero.
       */
      min?: number | null;
      /**
       * The greatest value. The default is three standard deviations up.
       */
      max?: number | null;
    };
/**
 * A means of changing floors, which a profile may weigh or never use.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Conveyance".
 */
export type Conveyance = "stairs" | "ramp" | "escalator" | "lift";
/**
 * How people find their route.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Planner".
 */
export type Planner =
  | (
      | "shared"
      | "shortest"
      | "corridor"
      | "weighted"
      | "grid"
      | "steiner"
      | "triangle_pruning"
      | "edge_pruning"
      | "vertex_pruning"
    )
  | {
      /**
       * The name under which a program supplies it.
       */
      plugin: string;
    };
/**
 * A side of a corridor, as seen in walking direction.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Side".
 */
export type Side = "left" | "right";
/**
 * How people follow a route of their own.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Follower".
 */
export type Follower =
  | ("irm" | "miran" | "disc_miran")
  | {
      /**
       * The name under which a program supplies it.
       */
      plugin: string;
    };
/**
 * How people choose a velocity among others. One scene may mix models.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "WalkingModel".
 */
export type WalkingModel =
  | ("default" | "social_force" | "moussaid" | "karamouzas" | "orca" | "reynolds")
  | {
      /**
       * The name under which a program supplies it.
       */
      plugin: string;
    };
/**
 * What holds a group together.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "GroupMethod".
 */
export type GroupMethod = "sgn" | "forces";
/**
 * Shares are relative, and need not add up to 1 or 100.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Shares".
 */
export type Shares =
  | string
  | {
      [k: string]: number;
    };
/**
 * Shares are of groups, not of people, and need not add up to 1 or 100.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "GroupSizes".
 */
export type GroupSizes =
  | number
  | {
      [k: string]: number;
    };
/**
 * Pairs are joined by straight lines, level before the first and after the last.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Rate".
 */
export type Rate = number | [[Time, number], ...[Time, number][]];
/**
 * The file is in the scene's folder, with columns from, until and count, or time and count.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Counts".
 */
export type Counts = Count[] | string;
/**
 * @minItems 3
 * @maxItems 3
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Count".
 */
export type Count = [Time, Time, number];
/**
 * In seconds and metres.
 *
 * @minItems 3
 * @maxItems 3
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Arrival".
 */
export type Arrival = [number, number, number];
/**
 * Pairs are joined by straight lines, level before the first and after the last.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Control".
 */
export type Control = number | [[Time, number], ...[Time, number][]];
/**
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Stop".
 */
export type Stop =
  | string
  | {
      branch?: Branch[];
      shortest_queue?: string[];
    };
/**
 * @minItems 3
 * @maxItems 3
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Waypoint".
 */
export type Waypoint = [Time, number, number];
/**
 * How attackers choose their passes.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Passing".
 */
export type Passing = "flow" | "random";
/**
 * Which of the scene's lists an element belongs to.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "ElementKind".
 */
export type ElementKind =
  | "floor"
  | "connection"
  | "lift"
  | "region"
  | "profile"
  | "exit"
  | "crowd"
  | "entrance"
  | "barrier"
  | "flow_line"
  | "route"
  | "flow_plan"
  | "area"
  | "signal"
  | "storyboard"
  | "moving_obstacle"
  | "game";
/**
 * One of a floor's two lists of shapes.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Part".
 */
export type Part = "walkable" | "obstacle";

/**
 * Everything that a run depends on. Units are metres and seconds.
 */
export interface Scene {
  /**
   * Where an editor finds the JSON Schema. It has no effect on a run.
   */
  $schema?: string | null;
  /**
   * The version of the file format.
   */
  format?: number;
  /**
   * A title for pictures and reports.
   */
  name?: string | null;
  /**
   * What the scene shows, and where its plan came from.
   */
  description?: string | null;
  /**
   * Fixes every random draw. The default is 1.
   */
  seed?: number;
  /**
   * The clock at time 0; a number counts seconds from midnight. The default is 00:00.
   */
  start?: Time | null;
  /**
   * The seconds after which the run ends at the latest. The default is 24 hours.
   */
  duration?: number | null;
  /**
   * Where the point 0, 0 is on Earth.
   */
  origin?: Origin | null;
  /**
   * How people learn of a change. The default is that everyone knows at once.
   */
  knowledge?: Knowledge | null;
  /**
   * The ground. Elements that name no floor are on the first.
   *
   * @minItems 1
   */
  floors: [Floor, ...Floor[]];
  /**
   * Stairs, ramps, escalators and level passages between floors.
   */
  connections?: Connection[];
  /**
   * Lifts between floors.
   */
  lifts?: Lift[];
  /**
   * Ground of particular kinds.
   */
  regions?: Region[];
  /**
   * Kinds of people, besides those that are built in.
   */
  profiles?: Profile[];
  /**
   * Where people leave.
   */
  exits?: Exit[];
  /**
   * People who are present at time 0.
   */
  crowds?: Crowd[];
  /**
   * Where people come in during the run.
   */
  entrances?: Entrance[];
  /**
   * Fences, which may come and go.
   */
  barriers?: Barrier[];
  /**
   * Lanes that people prefer. Where they overlap, the later one holds.
   */
  flow_lines?: FlowLine[];
  /**
   * Drawn routes, which crowds and entrances may be told to follow.
   */
  routes?: Route[];
  /**
   * Plans that fill the scene to its capacity, for the crowds and entrances that name them.
   */
  flow_plans?: FlowPlan[];
  /**
   * Where people stop on their way.
   */
  areas?: Area[];
  /**
   * What people in areas wait for.
   */
  signals?: Signal[];
  /**
   * Journeys by way of areas.
   */
  storyboards?: Storyboard[];
  /**
   * Vehicles and the like, on timed paths.
   */
  moving_obstacles?: MovingObstacle[];
  /**
   * Games of football between crowds.
   */
  games?: Game[];
  /**
   * Changes that are made during the run, in order of time.
   */
  edits?: TimedEdit[];
}
/**
 * A place on Earth, in degrees of WGS 84.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Origin".
 */
export interface Origin {
  /**
   * Degrees east of Greenwich.
   */
  longitude: number;
  /**
   * Degrees north of the equator.
   */
  latitude: number;
}
/**
 * How people learn of a change. They start out knowing the scene as it is at time 0.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Knowledge".
 */
export interface Knowledge {
  /**
   * The metres within which they notice a change that is in line of sight.
   */
  sight?: number | null;
  /**
   * The seconds after a change at which everyone is told.
   */
  announce_after?: number | null;
  /**
   * The metres within which people tell each other.
   */
  word_of_mouth?: number | null;
}
/**
 * One level of ground: the union of what is walkable, minus the obstacles.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Floor".
 */
export interface Floor {
  /**
   * Its name, which no other floor has.
   */
  id: string;
  /**
   * Its height, in metres. The default is 3 times its place in the list, counted from 0.
   */
  height?: number | null;
  /**
   * Where people may walk.
   */
  walkable: Shape[];
  /**
   * Where they may not. An obstacle, however thin, is a wall.
   */
  obstacles?: Shape[];
}
/**
 * A strip of ground that leads from one floor to another. It is entered only at its two ends.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Connection".
 */
export interface Connection {
  /**
   * Its name, which no other connection has.
   */
  id: string;
  kind?: ConnectionKind;
  /**
   * The id of the floor at which its line begins.
   */
  from: string;
  /**
   * The id of the floor at which its line ends.
   */
  to: string;
  /**
   * Its middle line, which may bend but not cross itself.
   */
  line: Point[];
  /**
   * Its clear width, in metres. The default is 2.
   */
  width?: number;
  /**
   * Whether it is walked only in the direction of its line, as an escalator always is. The default is false.
   */
  one_way?: boolean;
  /**
   * The speed of an escalator's belt along the slope, in m/s. The default is 0.5.
   */
  speed?: number | null;
  /**
   * When it may be entered. The default is always.
   */
  active?: Active | null;
}
/**
 * One car that carries people between floors.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Lift".
 */
export interface Lift {
  /**
   * Its name, which no other lift has.
   */
  id: string;
  shape: Shape;
  /**
   * The ids of the floors at which it stops. It starts at the first.
   */
  floors: string[];
  /**
   * How many people it carries at once. The default is 8.
   */
  capacity?: number;
  /**
   * How fast it rises and falls, in m/s. The default is 1.
   */
  speed?: number;
  /**
   * The seconds that its doors add to each stop. The default is 4.
   */
  door_time?: number;
  /**
   * When it is in service. The default is always.
   */
  active?: Active | null;
}
/**
 * Ground of a kind, such as grass or road, that profiles may prefer or avoid.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Region".
 */
export interface Region {
  /**
   * Its name, which no other region has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  /**
   * Any word. The weights of profiles refer to it.
   */
  kind: string;
  shape: Shape;
  /**
   * When the ground is of that kind. The default is always.
   */
  active?: Active | null;
}
/**
 * A kind of person. What it leaves out is inherited from its base.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Profile".
 */
export interface Profile {
  /**
   * Its name, which no other profile of the scene has. The name of a built-in profile overrides that one.
   */
  id: string;
  /**
   * The profile it inherits from. The default is the built-in one that it overrides, or else "adult".
   */
  base?: string | null;
  /**
   * The radius of the body, in metres.
   */
  radius?: number | null;
  /**
   * The free walking speed, in m/s.
   */
  speed?: Distribution | null;
  /**
   * The seconds kept to the person ahead.
   */
  time_gap?: number | null;
  /**
   * The seconds waited before setting off: the pre-movement time.
   */
  delay?: Distribution | null;
  /**
   * Whether they divert from a jammed way to a freer one.
   */
  avoids_jams?: boolean | null;
  weights?: Weights;
  speed_factors?: Weights;
  /**
   * The free speed up stairs, in m/s along the slope.
   */
  stairs_up?: Distribution | null;
  /**
   * The free speed down stairs, in m/s along the slope.
   */
  stairs_down?: Distribution | null;
  /**
   * The means of changing floors that they cannot or will not use.
   */
  never_uses?: Conveyance[] | null;
  /**
   * How they find their route. The default is "shared".
   */
  planner?: Planner | null;
  /**
   * The metres that the corridor planner keeps between their body and walls where there is room. The default is 0.
   */
  clearance?: number | null;
  /**
   * The side that the corridor planner keeps to. The default is neither.
   */
  side?: Side | null;
  /**
   * How they follow a planned or drawn route of their own. The default is "disc_miran".
   */
  follower?: Follower | null;
  /**
   * How many metres of the route MIRAN looks ahead. The default is 5.
   */
  look_ahead?: number | null;
  /**
   * The metres between the points of the route that MIRAN considers. The default is 1.
   */
  sampling?: number | null;
  /**
   * The weight above which MIRAN takes no shortcut over a region. The default is no limit.
   */
  shortcut_limit?: number | null;
  /**
   * How they avoid others. The default is "default".
   */
  model?: WalkingModel | null;
  /**
   * The constants of that model, by name. They are inherited one by one from bases with the same model.
   */
  model_parameters?: {
    [k: string]: number;
  };
  /**
   * Whether they go with the stream of those ahead where it is dense. The default is only with a motivation.
   */
  stream?: boolean | null;
  /**
   * How much they keep to their own way in a stream, from 0 for a stroller, the default, to 1 for a pusher.
   */
  motivation?: Distribution | null;
  /**
   * How they behave in a group. It is inherited key by key.
   */
  company?: Company | null;
}
/**
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Weights".
 */
export interface Weights {
  [k: string]: number;
}
/**
 * How people behave in a group. A group goes by the profile of its first member.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Company".
 */
export interface Company {
  /**
   * What holds the group together. The default is "sgn".
   */
  method?: GroupMethod | null;
  /**
   * The metres between companions who walk abreast, under models without forces. The default is 0.95.
   */
  spacing?: number | null;
  /**
   * The seconds for which they wait for a companion. The default is 60.
   */
  patience?: number | null;
  /**
   * Under force models, how hard they brake for each degree that a companion is out of view, in kg/s. The
   * default is 1.
   */
  gaze?: number | null;
  /**
   * Under force models, the newtons that draw them to the middle of the group. The default is 3.
   */
  attraction?: number | null;
}
/**
 * Where people leave the scene.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Exit".
 */
export interface Exit {
  /**
   * Its name, which no other exit has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  shape: Shape;
  /**
   * When it is open. The default is always.
   */
  active?: Active | null;
}
/**
 * People who are present at time 0: either a count scattered over a shape, or one at each of some positions.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Crowd".
 */
export interface Crowd {
  /**
   * Its name, which no other crowd and no entrance has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  /**
   * How many people are scattered over the shape.
   */
  count?: number | null;
  /**
   * The exits they head for. The default is the quickest for each person.
   */
  to?: Shares | null;
  /**
   * Their profiles. The default is "adult".
   */
  profile?: Shares | null;
  /**
   * The sizes of the groups in which they come. The default is that everyone is alone.
   */
  groups?: GroupSizes | null;
  /**
   * The id of a drawn route, which they follow before they go on to their goal.
   */
  route?: string | null;
  /**
   * The id of a flow plan, which shares them among its routes.
   */
  flow_plan?: string | null;
  /**
   * The seconds they wait before they set off, in place of their profile's delay.
   */
  delay?: Distribution | null;
  /**
   * Where they are scattered.
   */
  shape?: Shape | null;
  /**
   * Where each person stands, in place of a shape and a count.
   */
  positions?: Point[];
}
/**
 * Where people come in during the run: within a shape at a rate or by counts, or else as a list of arrivals.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Entrance".
 */
export interface Entrance {
  /**
   * Its name, which no other entrance and no crowd has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  /**
   * How many people appear in the shape each second. With a flow plan it is only a limit.
   */
  rate?: Rate | null;
  /**
   * How many appear in all. Without it they keep coming until the run ends.
   */
  count?: number | null;
  /**
   * The exits they head for. The default is the quickest for each person.
   */
  to?: Shares | null;
  /**
   * Their profiles. The default is "adult".
   */
  profile?: Shares | null;
  /**
   * The sizes of the groups in which they come. The default is that everyone is alone.
   */
  groups?: GroupSizes | null;
  /**
   * The id of a drawn route, which they follow before they go on to their goal.
   */
  route?: string | null;
  /**
   * The id of a flow plan, which shares them among its routes.
   */
  flow_plan?: string | null;
  /**
   * When it is open. The default is always.
   */
  active?: Active | null;
  /**
   * Where they appear.
   */
  shape?: Shape | null;
  counts?: Counts;
  /**
   * When and where each person appears, in any order, in place of a shape and a rate.
   */
  arrivals?: Arrival[];
}
/**
 * A fence, which may come and go during a run.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Barrier".
 */
export interface Barrier {
  /**
   * Its name, which no other barrier has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  /**
   * Its middle line, which may repeat points and cross itself. One point makes a post.
   */
  line: Point[];
  /**
   * Its thickness, in metres. The default is 0.2.
   */
  width?: number;
  /**
   * When it stands. The default is always.
   */
  active?: Active | null;
}
/**
 * A lane that people prefer to follow.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "FlowLine".
 */
export interface FlowLine {
  /**
   * Its name, which no other flow line has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  /**
   * Its middle line, in walking direction. It may repeat points and cross itself.
   */
  line: Point[];
  /**
   * The width that its followers spread over, in metres. The default is 2.
   */
  width?: number;
  /**
   * A metre along it costs 1 / strength, and a metre against it costs strength. The default is 3.
   */
  strength?: number;
  /**
   * Whether it attracts in both directions. The default is false.
   */
  two_way?: boolean;
  /**
   * When it holds. The default is always.
   */
  active?: Active | null;
}
/**
 * An indicative route. Those who are given it follow it to its end, and then go on to their goal.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Route".
 */
export interface Route {
  /**
   * Its name, which no other route has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  /**
   * Its points, in walking direction. It may repeat points and cross itself.
   */
  line: Point[];
}
/**
 * One stream of people, shared among routes that do not cross so that nobody queues.
 *
 * It starts at the crowds and entrances that name it, and ends at their exits.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "FlowPlan".
 */
export interface FlowPlan {
  /**
   * Its name, which no other flow plan has.
   */
  id: string;
  congestion?: Control;
  cooperation?: Control;
}
/**
 * A place that people visit, to stay for a while or to be served.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Area".
 */
export interface Area {
  /**
   * Its name, which no other area has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  shape: Shape;
  /**
   * The percentage of everyone without a storyboard who visits it on their way. The default is nobody.
   */
  share?: number | null;
  /**
   * The seconds that a visitor stays.
   */
  dwell?: Distribution | null;
  /**
   * Whether visitors stroll about, or else stand. The default is true.
   */
  wander?: boolean;
  /**
   * Visitors stay at least until then.
   */
  until?: Time | null;
  /**
   * The id of a signal. Visitors stay until it is on.
   */
  signal?: string | null;
  /**
   * Visitors queue and are served, in place of a dwell, an until and a signal.
   */
  queue?: Queue | null;
  /**
   * When it is open. The default is always.
   */
  active?: Active | null;
}
/**
 * A line in which people wait to be served in an area.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Queue".
 */
export interface Queue {
  /**
   * Drawn in walking direction: the tail first, and the head last.
   */
  line: Point[];
  /**
   * How many people are served at once. The default is 1.
   */
  servers?: number;
  service: Distribution;
}
/**
 * Something that people wait for, such as a green light or a train.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Signal".
 */
export interface Signal {
  /**
   * Its name, which no other signal has.
   */
  id: string;
  /**
   * When it is on. The default is always.
   */
  active?: Active | null;
}
/**
 * The journey of a share of an entrance's or a crowd's people.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Storyboard".
 */
export interface Storyboard {
  /**
   * Its name, which no other storyboard has.
   */
  id: string;
  /**
   * The id of an entrance or a crowd.
   */
  from: string;
  /**
   * Where they stop, in order.
   */
  via?: Stop[];
  /**
   * The exits they then head for. The default is those of the entrance or crowd.
   */
  to?: Shares | null;
  /**
   * The percentage of the entrance's or crowd's people who follow it. The default is 100.
   */
  share?: number;
  /**
   * When it takes people on. The default is always.
   */
  active?: Active | null;
}
/**
 * One of the ways that a journey may take, after which it goes on with its next stop.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Branch".
 */
export interface Branch {
  /**
   * Its share, relative to those of the other ways.
   */
  share: number;
  /**
   * Its stops, in order. It may have none.
   */
  via?: Stop[];
}
/**
 * A box, such as a vehicle, that faces along its path and exists from the path's first time to its last.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "MovingObstacle".
 */
export interface MovingObstacle {
  /**
   * Its name, which no other moving obstacle has.
   */
  id: string;
  /**
   * The id of its floor. The default is the first.
   */
  floor?: string | null;
  /**
   * Its size along its path, in metres.
   */
  length: number;
  /**
   * Its size across its path, in metres.
   */
  width: number;
  /**
   * Where its centre is at rising times. It goes straight and evenly from each to the next.
   */
  path: Waypoint[];
  /**
   * Whether it starts again from the first waypoint whenever it reaches the last. The default is false.
   */
  repeat?: boolean;
  /**
   * When it may exist. The default is always.
   */
  active?: Active | null;
}
/**
 * A series of attacks on one goal. The players start each from where they first stood, and leave after the last.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Game".
 */
export interface Game {
  /**
   * Its name, which no other game has.
   */
  id: string;
  /**
   * Two opposite corners of the pitch, whose sides run along the axes. It is on the attackers' floor.
   *
   * @minItems 2
   * @maxItems 2
   */
  pitch: [Point, Point];
  /**
   * The two goalposts.
   *
   * @minItems 2
   * @maxItems 2
   */
  goal: [Point, Point];
  /**
   * The id of the crowd that has the ball.
   */
  attackers: string;
  /**
   * The id of the crowd that tries to win it.
   */
  defenders: string;
  /**
   * The id of a crowd whose first person keeps goal. The default is an open goal.
   */
  keeper?: string | null;
  /**
   * How many attacks are played. The default is 5.
   */
  attacks?: number;
  /**
   * Whether the attackers move and stretch their formation to open ways to the goal. Otherwise they all run
   * straight towards it. The default is true.
   */
  formation_control?: boolean;
  passing?: Passing;
  /**
   * The longest pass or shot that is tried with no defender near, in metres. The default is 20.
   */
  range?: number;
  /**
   * How far from a pass a defender leaves it 1/32 of its value, in metres. The default is 1.
   */
  interference?: number;
  /**
   * How near the ball or a pass must be for a defender to go for it, in metres. The default is 8.
   */
  sight?: number;
  /**
   * The speed of a pass, in m/s. A shot is half as fast again. The default is 16.
   */
  ball_speed?: number;
}
/**
 * An edit that is made during a run, written like `{ "at": 12.3, "add": { … } }`.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "TimedEdit".
 */
export interface TimedEdit {
  at: Time;
  /**
   * Adds an element.
   */
  add?: {
    floor?: Floor;
    connection?: Connection;
    lift?: Lift;
    region?: Region;
    profile?: Profile;
    exit?: Exit;
    crowd?: Crowd;
    entrance?: Entrance;
    barrier?: Barrier;
    flow_line?: FlowLine;
    route?: Route;
    flow_plan?: FlowPlan;
    area?: Area;
    signal?: Signal;
    storyboard?: Storyboard;
    moving_obstacle?: MovingObstacle;
    game?: Game;
    /**
     * Where it goes in its list, counted from 0. The default is the end.
     */
    index?: number | null;
  };
  /**
   * Replaces the element of the same kind and id.
   */
  replace?: {
    floor?: Floor;
    connection?: Connection;
    lift?: Lift;
    region?: Region;
    profile?: Profile;
    exit?: Exit;
    crowd?: Crowd;
    entrance?: Entrance;
    barrier?: Barrier;
    flow_line?: FlowLine;
    route?: Route;
    flow_plan?: FlowPlan;
    area?: Area;
    signal?: Signal;
    storyboard?: Storyboard;
    moving_obstacle?: MovingObstacle;
    game?: Game;
  };
  /**
   * Shifts all of an element's points.
   */
  move?: {
    kind: ElementKind;
    /**
     * Its name.
     */
    id: string;
    by: Point;
  };
  /**
   * Removes an element.
   */
  remove?: {
    kind: ElementKind;
    /**
     * Its name.
     */
    id: string;
  };
  /**
   * Gives an element another id, and all references to it too.
   */
  rename?: {
    kind: ElementKind;
    /**
     * Its present name.
     */
    id: string;
    /**
     * Its new name.
     */
    to: string;
  };
  /**
   * Adds a shape to a floor.
   */
  add_shape?: {
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    part: Part;
    /**
     * Where it goes in that list, counted from 0. The default is the end.
     */
    index?: number | null;
    shape: Shape;
  };
  /**
   * Replaces a shape of a floor.
   */
  replace_shape?: {
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    part: Part;
    /**
     * Where it is in that list, counted from 0.
     */
    index: number;
    shape: Shape;
  };
  /**
   * Removes a shape from a floor.
   */
  remove_shape?: {
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    part: Part;
    /**
     * Where it is in that list, counted from 0.
     */
    index: number;
  };
  set?: Settings;
  /**
   * Makes several edits in order, all or none. Only the scene that they end with must be valid.
   */
  batch?: Edit[];
  /**
   * Puts one more person into the run.
   */
  add_person?: {
    position: Point;
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    /**
     * The id of a profile or a mix. The default is "adult".
     */
    profile?: string | null;
    /**
     * The id of an exit. The default is the quickest.
     */
    to?: string | null;
  };
  /**
   * Takes a person out of the run.
   */
  remove_person?: {
    /**
     * The person's number.
     */
    id: number;
  };
  /**
   * Puts a person somewhere else.
   */
  move_person?: {
    /**
     * The person's number.
     */
    id: number;
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    position: Point;
  };
  /**
   * Sends a person to another exit.
   */
  redirect?: {
    /**
     * The person's number.
     */
    id: number;
    /**
     * The id of an exit. The default is the quickest.
     */
    to?: string | null;
  };
}
/**
 * New values for settings of the whole scene. One that is left out stays, and one that is null is cleared.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Settings".
 */
export interface Settings {
  /**
   * A title for pictures and reports.
   */
  name?: string | null;
  /**
   * What the scene shows.
   */
  description?: string | null;
  /**
   * Fixes every random draw.
   */
  seed?: number | null;
  /**
   * The clock at time 0.
   */
  start?: Time | null;
  /**
   * The seconds after which the run ends at the latest.
   */
  duration?: number | null;
  /**
   * How people learn of a change.
   */
  knowledge?: Knowledge | null;
}
/**
 * A change to a scene or to the people of its run, written like `{ "add": { "barrier": { … } } }`.
 *
 * This interface was referenced by `Scene`'s JSON-Schema
 * via the `definition` "Edit".
 */
export interface Edit {
  /**
   * Adds an element.
   */
  add?: {
    floor?: Floor;
    connection?: Connection;
    lift?: Lift;
    region?: Region;
    profile?: Profile;
    exit?: Exit;
    crowd?: Crowd;
    entrance?: Entrance;
    barrier?: Barrier;
    flow_line?: FlowLine;
    route?: Route;
    flow_plan?: FlowPlan;
    area?: Area;
    signal?: Signal;
    storyboard?: Storyboard;
    moving_obstacle?: MovingObstacle;
    game?: Game;
    /**
     * Where it goes in its list, counted from 0. The default is the end.
     */
    index?: number | null;
  };
  /**
   * Replaces the element of the same kind and id.
   */
  replace?: {
    floor?: Floor;
    connection?: Connection;
    lift?: Lift;
    region?: Region;
    profile?: Profile;
    exit?: Exit;
    crowd?: Crowd;
    entrance?: Entrance;
    barrier?: Barrier;
    flow_line?: FlowLine;
    route?: Route;
    flow_plan?: FlowPlan;
    area?: Area;
    signal?: Signal;
    storyboard?: Storyboard;
    moving_obstacle?: MovingObstacle;
    game?: Game;
  };
  /**
   * Shifts all of an element's points.
   */
  move?: {
    kind: ElementKind;
    /**
     * Its name.
     */
    id: string;
    by: Point;
  };
  /**
   * Removes an element.
   */
  remove?: {
    kind: ElementKind;
    /**
     * Its name.
     */
    id: string;
  };
  /**
   * Gives an element another id, and all references to it too.
   */
  rename?: {
    kind: ElementKind;
    /**
     * Its present name.
     */
    id: string;
    /**
     * Its new name.
     */
    to: string;
  };
  /**
   * Adds a shape to a floor.
   */
  add_shape?: {
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    part: Part;
    /**
     * Where it goes in that list, counted from 0. The default is the end.
     */
    index?: number | null;
    shape: Shape;
  };
  /**
   * Replaces a shape of a floor.
   */
  replace_shape?: {
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    part: Part;
    /**
     * Where it is in that list, counted from 0.
     */
    index: number;
    shape: Shape;
  };
  /**
   * Removes a shape from a floor.
   */
  remove_shape?: {
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    part: Part;
    /**
     * Where it is in that list, counted from 0.
     */
    index: number;
  };
  set?: Settings;
  /**
   * Makes several edits in order, all or none. Only the scene that they end with must be valid.
   */
  batch?: Edit[];
  /**
   * Puts one more person into the run.
   */
  add_person?: {
    position: Point;
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    /**
     * The id of a profile or a mix. The default is "adult".
     */
    profile?: string | null;
    /**
     * The id of an exit. The default is the quickest.
     */
    to?: string | null;
  };
  /**
   * Takes a person out of the run.
   */
  remove_person?: {
    /**
     * The person's number.
     */
    id: number;
  };
  /**
   * Puts a person somewhere else.
   */
  move_person?: {
    /**
     * The person's number.
     */
    id: number;
    /**
     * The id of the floor. The default is the first.
     */
    floor?: string | null;
    position: Point;
  };
  /**
   * Sends a person to another exit.
   */
  redirect?: {
    /**
     * The person's number.
     */
    id: number;
    /**
     * The id of an exit. The default is the quickest.
     */
    to?: string | null;
  };
}
