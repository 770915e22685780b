// The compiler writes this module from the .py files beside it, so that a program needs no further file to find.

export declare const VALUES_PY: string;
export declare const MODULES_PY: string;
export declare const WORKER_PY: string;
