/** What runs in a process of its own: the floors, the peers and the probes. Each prints its figures as NAME=NUMBER. */
@NullMarked
package dev.cachestore.bench.program;

import org.jspecify.annotations.NullMarked;
