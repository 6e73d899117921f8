import { render } from "preact";
import "./styles/base.css";

render(<h1>Batchwright</h1>, document.body);
