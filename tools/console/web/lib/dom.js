// Preact, with templates in place of JSX. A value in a template is always text, never markup.

import htm from "../vendor/htm.min.js";
import { h } from "../vendor/preact.min.js";

export { useContext, useEffect, useLayoutEffect, useMemo, useRef, useState } from "../vendor/hooks.min.js";
export { createContext, render } from "../vendor/preact.min.js";

export const html = htm.bind(h);

/** @param {...(string | false | null | undefined)} names */
export const classes = (...names) => names.filter(Boolean).join(" ");
