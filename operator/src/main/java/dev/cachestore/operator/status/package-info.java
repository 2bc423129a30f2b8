/** From what a reconciliation saw to the store's status. Pure: records in, records out. */
@NullMarked
package dev.cachestore.operator.status;

import org.jspecify.annotations.NullMarked;
