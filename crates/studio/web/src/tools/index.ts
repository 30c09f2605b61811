import { area } from "./area";
import { barrier } from "./barrier";
import { connection } from "./connection";
import { crowd } from "./crowd";
import { entrance } from "./entrance";
import { eraser } from "./eraser";
import { exit } from "./exit";
import { flowLine } from "./flow-line";
import { ground, obstacle } from "./floor-shapes";
import { countLine, densityArea } from "./gauges";
import { lift } from "./lift";
import { probe } from "./probe";
import { queue } from "./queue";
import { region } from "./region";
import { route } from "./route";
import { selector } from "./selector";
import { storyboard } from "./storyboard";

/** The groups of the tool rail, from the top. */
export const TOOLS = [
  [selector, eraser],
  [barrier, flowLine, route],
  [entrance, exit, crowd],
  [area, queue, storyboard],
  [ground, obstacle, region],
  [connection, lift],
  [countLine, densityArea, probe],
];
