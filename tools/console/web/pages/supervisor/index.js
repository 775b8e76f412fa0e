/** @type {Page[]} */
export const SUPERVISOR_PAGES = [];
