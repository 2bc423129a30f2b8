/** A store's objects for the Prometheus Operator, each a function with no client. */
@NullMarked
package dev.cachestore.operator.monitoring;

import org.jspecify.annotations.NullMarked;
