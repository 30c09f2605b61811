import { render } from "preact";

const root = document.getElementById("studio");
if (root) render(<h1>Crowdsmith</h1>, root);
