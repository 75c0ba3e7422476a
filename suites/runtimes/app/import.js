import * as asdf from "asdf-ts";
import { main } from "./program.js";

main(asdf);
