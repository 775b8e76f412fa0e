/** @type {Page[]} */
export const DEALING_PAGES = [];
