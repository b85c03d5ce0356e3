/**
 * The library reads text synchronously, so importing the registry loads every language. A process
 * that would sooner start quickly sets `isDeferred` first, and calls `loadLanguages` for those it uses.
 */
export const loading = { isDeferred: false };
