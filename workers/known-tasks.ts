// A pool's thread knows a task or a lane function by loading the module that defines it. These two reach all.
import '../engine/simulation/timeline.ts';
import '../nodes/index.ts';
