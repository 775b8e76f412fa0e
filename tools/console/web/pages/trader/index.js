/** @type {Page[]} */
export const TRADER_PAGES = [];
