import { useSignalEffect } from "@preact/signals";
import { useLayoutEffect, useRef } from "preact/hooks";
import { listenToPointers } from "../input/pointers";
import { listenToWheel } from "../input/wheel";
import { Panels } from "../panels";
import { isPresenting, sheet } from "../state/view";
import { Dock } from "../timeline/dock";
import { tool } from "../tools/current";
import { startStage } from "../view/stage";
import { QuestionDialogue } from "./dialogue";
import { FileBar } from "./file-bar";
import { Gallery } from "./gallery";
import { Help } from "./help";
import { Hint } from "./hints";
import { Legend, MapCredit, ScaleBar } from "./legend";
import { DropCover, Messages } from "./messages";
import { ToolRail } from "./tool-rail";
import { ViewBar, ZoomBar } from "./view-bar";

function Stage() {
  const [settled, sketch] = [useRef<HTMLCanvasElement>(null), useRef<HTMLCanvasElement>(null)];
  useLayoutEffect(() => {
    if (!settled.current || !sketch.current) return;
    startStage(settled.current, sketch.current);
    listenToPointers(sketch.current);
    listenToWheel(sketch.current);
  }, []);
  useSignalEffect(() => {
    const cursor = tool.value?.cursor?.() ?? "crosshair";
    if (sketch.current) sketch.current.style.cursor = cursor;
  });
  return (
    <>
      <canvas ref={settled} class="stage" />
      <canvas
        ref={sketch}
        class="stage"
        data-testid="stage"
        role="img"
        aria-label="The plan and its people"
      />
    </>
  );
}

export const App = () => (
  <>
    <Stage />
    <div class={`frame ${isPresenting.value ? "presenting" : ""}`}>
      <div class="top">
        <FileBar />
        <ViewBar />
      </div>
      <ToolRail />
      <div class="middle">
        <Hint />
        <div class="clearing" />
        <Messages />
        <div class="corner">
          <ZoomBar />
          <ScaleBar />
          <MapCredit />
        </div>
      </div>
      <div class="side">
        <Panels />
        <Legend />
      </div>
      <Dock />
    </div>
    {sheet.value === "gallery" && <Gallery />}
    {sheet.value === "help" && <Help />}
    <QuestionDialogue />
    <DropCover />
  </>
);
