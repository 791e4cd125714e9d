"""Many runs of several methods on several problems: planned, run in parallel, scored and exported."""
