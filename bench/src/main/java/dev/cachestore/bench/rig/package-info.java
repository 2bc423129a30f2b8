/** The broker, the data and the processes that a measurement needs. */
@NullMarked
package dev.cachestore.bench.rig;

import org.jspecify.annotations.NullMarked;
