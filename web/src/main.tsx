import { render } from "preact";
import "uplot/dist/uPlot.min.css";
import { App } from "./shell/App";
import { pressShortcut } from "./shell/shortcuts";
import { beginSession } from "./state/session";
import "./styles/base.css";
import "./styles/controls.css";
import "./styles/shell.css";
import "./styles/gantt.css";
import "./styles/panels.css";
import "./styles/views.css";
import "./styles/print.css";

beginSession();
addEventListener("keydown", pressShortcut);
render(<App />, document.getElementById("board") ?? document.body);
