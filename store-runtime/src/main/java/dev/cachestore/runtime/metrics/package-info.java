/** A pod's status, as Prometheus metrics. */
@NullMarked
package dev.cachestore.runtime.metrics;

import org.jspecify.annotations.NullMarked;
