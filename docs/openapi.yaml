openapi: 3.1.0
info:
  title: CacheStore
  version: 0.1.0
  description: The data port of a store. Each of `http.paths` is an alias of `/stores/{store}`. Writes get 405 unless `http.writes` is on.
servers:
  - url: http://127.0.0.1:8080
security: [{}, token: []]
paths:
  /stores/{store}/{key}:
    parameters: [$ref: "#/components/parameters/store", $ref: "#/components/parameters/key"]
    get:
      operationId: getKey
      summary: The key's value
      parameters: &read
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/consistent"
        - $ref: "#/components/parameters/maxStaleness"
        - $ref: "#/components/parameters/encoding"
      responses: &value
        "200": {$ref: "#/components/responses/value"}
        "304": {description: If-None-Match has the value's ETag}
        "404": {$ref: "#/components/responses/absent"}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
    head:
      operationId: headKey
      summary: The same, with no body
      parameters: *read
      responses: *value
    put:
      operationId: putKey
      summary: Writes the value to the source topic
      parameters: [$ref: "#/components/parameters/encoding"]
      requestBody: {$ref: "#/components/requestBodies/value"}
      responses:
        "204": {$ref: "#/components/responses/written"}
        "422": {$ref: "#/components/responses/unfit"}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
    post:
      operationId: createKey
      summary: Writes the value unless the key has one
      parameters: [$ref: "#/components/parameters/encoding"]
      requestBody: {$ref: "#/components/requestBodies/value"}
      responses: &created
        "201": {$ref: "#/components/responses/written"}
        "409": {$ref: "#/components/responses/problem"}
        "422": {$ref: "#/components/responses/unfit"}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
    delete:
      operationId: deleteKey
      summary: Deletes the key in the source topic, and gives the value that it had
      parameters: [$ref: "#/components/parameters/encoding"]
      responses:
        "200": {$ref: "#/components/responses/value"}
        "404": {$ref: "#/components/responses/absent"}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
  /stores/{store}:
    parameters: [$ref: "#/components/parameters/store"]
    get:
      operationId: listKeys
      summary: The store's keys. With limit, from, to or order they are sorted
      parameters: &list
        - $ref: "#/components/parameters/limit"
        - $ref: "#/components/parameters/offset"
        - $ref: "#/components/parameters/cursor"
        - $ref: "#/components/parameters/prefix"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/from"
        - $ref: "#/components/parameters/to"
        - $ref: "#/components/parameters/order"
        - $ref: "#/components/parameters/index"
        - $ref: "#/components/parameters/equals"
        - $ref: "#/components/parameters/values"
        - $ref: "#/components/parameters/after"
        - $ref: "#/components/parameters/consistent"
        - $ref: "#/components/parameters/maxStaleness"
      responses: &listAnswers
        "200":
          description: The keys, or with values the entries
          headers:
            Link: {description: The next page, schema: {type: string}}
          content:
            application/json:
              schema: {type: array, items: {anyOf: [$ref: "#/components/schemas/Key", $ref: "#/components/schemas/Entry"]}}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
    head:
      operationId: headKeys
      summary: The same, with no body
      parameters: *list
      responses: *listAnswers
    post:
      operationId: create
      summary: Writes the body under the key in its `http.keyField`, unless that has a value
      requestBody: {$ref: "#/components/requestBodies/value"}
      responses: *created
  /batch/{store}:
    parameters: [$ref: "#/components/parameters/store"]
    post:
      operationId: getKeys
      summary: The values of several keys
      parameters: *read
      requestBody:
        required: true
        content:
          application/json:
            schema: {type: array, items: {type: [string, number, object]}}
      responses:
        "200":
          description: The keys that have a value, named as they were given
          content:
            application/json:
              schema: {type: object}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
  /export/{store}:
    parameters: [$ref: "#/components/parameters/store"]
    get:
      operationId: export
      summary: Every entry
      parameters: *list
      responses: &exportAnswers
        "200":
          description: One entry on each line
          headers:
            Link: {description: The next page, schema: {type: string}}
          content:
            application/x-ndjson:
              schema: {$ref: "#/components/schemas/Entry"}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
    head:
      operationId: headExport
      summary: The same, with no body
      parameters: *list
      responses: *exportAnswers
  /watch/{store}:
    parameters: [$ref: "#/components/parameters/store"]
    get:
      operationId: watch
      summary: Changes, as they happen
      parameters: &watch
        - $ref: "#/components/parameters/prefix"
        - $ref: "#/components/parameters/filter"
        - $ref: "#/components/parameters/lastEventId"
      responses: &watchAnswers
        "200":
          description: The events `put` and `delete`, whose data is an entry, and `reset`
          content:
            text/event-stream:
              schema: {type: string}
        "503": {$ref: "#/components/responses/unavailable"}
        default: {$ref: "#/components/responses/problem"}
    head:
      operationId: headWatch
      summary: The same, with no body
      parameters: *watch
      responses: *watchAnswers
  /flush-store/{store}:
    parameters: [$ref: "#/components/parameters/store"]
    post:
      operationId: flush
      summary: Waits until all that the source has is readable on every ready pod
      responses:
        "200":
          description: It is
          content:
            application/json:
              schema: {type: object, properties: {flushed: {const: true}}}
        "503": {$ref: "#/components/responses/unavailable"}
  /status-store/{store}:
    parameters: [$ref: "#/components/parameters/store"]
    get:
      operationId: status
      summary: The pod that answers
      responses: &statusAnswers
        "200":
          description: Its partitions, lag, memory and faults. The manual's HTTP page lists the fields
          content:
            application/json:
              schema: {type: object}
    head:
      operationId: headStatus
      summary: The same, with no body
      responses: *statusAnswers
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: Needed if the store has `http.tokenSecret`}
  parameters:
    store: {name: store, in: path, required: true, schema: {type: string}}
    key: {name: key, in: path, required: true, schema: {type: string}, description: "The rest of the path, percent-decoded once"}
    encoding: {name: encoding, in: query, schema: {enum: [base64url]}, description: How the keys in the request are written}
    after: {name: after, in: query, schema: {type: string}, description: "Source positions to wait for, as PARTITION:OFFSET with commas"}
    consistent: {name: consistent, in: query, schema: {type: boolean}, description: Reflect all that was committed before the request}
    maxStaleness: {name: maxStaleness, in: query, schema: {type: string}, description: "How far behind the source a copy may be, such as 5s"}
    prefix: {name: prefix, in: query, schema: {type: string}, description: Only keys that start with this}
    filter: {name: filter, in: query, schema: {type: string}, description: Only keys that contain this}
    from: {name: from, in: query, schema: {type: string}, description: "Only this key and those after it, in the order of their bytes"}
    to: {name: to, in: query, schema: {type: string}, description: Only keys before this one}
    order: {name: order, in: query, schema: {enum: [asc, desc]}, description: The order of the keys}
    index: {name: index, in: query, schema: {type: string}, description: The name of an index. It needs equals}
    equals: {name: equals, in: query, schema: {type: string}, description: Only keys whose indexed field has this value}
    values: {name: values, in: query, schema: {type: boolean}, description: Entries in place of keys. An export always has them}
    limit: {name: limit, in: query, schema: {type: integer, minimum: 1}, description: The most keys to give}
    offset: {name: offset, in: query, schema: {type: integer, minimum: 0}, description: Keys to skip. It needs a limit}
    cursor: {name: cursor, in: query, schema: {type: string}, description: From a Link header}
    lastEventId: {name: Last-Event-ID, in: header, schema: {type: string}, description: Resume after this event}
  requestBodies:
    value:
      required: true
      description: The value as it would be served, with no transform
      content: {"*/*": {}}
  headers:
    position: {description: PARTITION:OFFSET of the source record, schema: {type: string}}
  responses:
    value:
      description: The value
      headers:
        Source-Position: {$ref: "#/components/headers/position"}
      content: {application/json: {}, text/plain: {}, application/octet-stream: {}}
    written:
      description: It is written, and can be read
      headers:
        Source-Position: {$ref: "#/components/headers/position"}
    problem:
      description: The request is wrong
      content: &problem
        application/problem+json:
          schema: {$ref: "#/components/schemas/Problem"}
    absent: {description: The key has no value, content: *problem}
    unfit: {description: The key or the body does not fit the source's format, content: *problem}
    unavailable: {description: The store cannot know. Try again after Retry-After, content: *problem}
  schemas:
    Key:
      oneOf:
        - type: string
        - {type: object, required: [base64url], properties: {base64url: {type: string}}}
    Entry:
      type: object
      required: [key, position]
      properties:
        key: {$ref: "#/components/schemas/Key"}
        value: {description: Left out of a delete}
        encoding: {const: base64}
        position: {type: string}
    Problem:
      type: object
      properties:
        title: {type: string}
        status: {type: integer}
        detail: {type: string}
