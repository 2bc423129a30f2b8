/** The objects that run a store: one file for each kind, each a function with no client. */
@NullMarked
package dev.cachestore.operator.workload;

import org.jspecify.annotations.NullMarked;
