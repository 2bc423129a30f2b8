/** Copies the source into the changelog, in transactions. It keeps no state but what it commits. */
@NullMarked
package dev.cachestore.runtime.ingest;

import org.jspecify.annotations.NullMarked;
