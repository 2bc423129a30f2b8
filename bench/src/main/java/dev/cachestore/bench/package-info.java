/** The benchmark's command line. */
@NullMarked
package dev.cachestore.bench;

import org.jspecify.annotations.NullMarked;
