/** Thrown by work that the user has cancelled, which is no failure to report. */
export class Cancelled extends Error {}
