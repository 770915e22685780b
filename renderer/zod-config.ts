import * as z from "zod";

// The page's content security policy forbids the `eval` with which zod would compile its schemas.
z.config({ jitless: true });
