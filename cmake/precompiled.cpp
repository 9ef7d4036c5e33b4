// The unit that makes the precompiled header has nothing else to compile.
