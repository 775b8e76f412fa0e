/** @type {Page[]} */
export const PUBLIC_PAGES = [];
