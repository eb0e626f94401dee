openapi: 3.1.0
info:
  title: Leanleaf
  version: "1"
  description: >-
    The API of a reflector or a PE. A POST must have the type application/json and no Origin header, and needs the token
    unless the API is bound to loopback. On loopback, the Host header must be localhost or a loopback address.
servers:
  - url: http://127.0.0.1:8179
paths:
  /api/v1/peers:
    get:
      summary: BGP sessions
      parameters:
        - $ref: '#/components/parameters/peer'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: One page
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page'
                properties:
                  items: { items: { $ref: '#/components/schemas/Peer' } }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/vpns:
    get:
      summary: VPNs
      parameters:
        - $ref: '#/components/parameters/vpn'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: One page
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page'
                properties:
                  items: { items: { $ref: '#/components/schemas/Vpn' } }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/macs:
    get:
      summary: MACs
      parameters:
        - $ref: '#/components/parameters/vpn'
        - $ref: '#/components/parameters/peer'
        - $ref: '#/components/parameters/mac'
        - $ref: '#/components/parameters/ip'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: One page
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page'
                properties:
                  items: { items: { $ref: '#/components/schemas/Mac' } }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/neighbors:
    get:
      summary: Bindings of IPs to MACs
      parameters:
        - $ref: '#/components/parameters/vpn'
        - $ref: '#/components/parameters/peer'
        - $ref: '#/components/parameters/mac'
        - $ref: '#/components/parameters/ip'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: One page
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page'
                properties:
                  items: { items: { $ref: '#/components/schemas/Neighbor' } }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/routes:
    get:
      summary: EVPN routes
      parameters:
        - $ref: '#/components/parameters/vpn'
        - $ref: '#/components/parameters/peer'
        - $ref: '#/components/parameters/mac'
        - $ref: '#/components/parameters/ip'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: One page
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page'
                properties:
                  items: { items: { $ref: '#/components/schemas/Route' } }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/customers:
    get:
      summary: Customers at each PE
      parameters:
        - $ref: '#/components/parameters/vpn'
        - $ref: '#/components/parameters/peer'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: One page
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page'
                properties:
                  items: { items: { $ref: '#/components/schemas/Customer' } }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/locate:
    get:
      summary: Where a host is; give either mac or ip
      parameters:
        - $ref: '#/components/parameters/vpn'
        - $ref: '#/components/parameters/mac'
        - $ref: '#/components/parameters/ip'
        - $ref: '#/components/parameters/offset'
        - $ref: '#/components/parameters/limit'
      responses:
        '200':
          description: One page
          content:
            application/json:
              schema:
                $ref: '#/components/schemas/Page'
                properties:
                  items: { items: { $ref: '#/components/schemas/Location' } }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/findings:
    get:
      summary: What is wrong at the moment
      responses:
        '200':
          description: The findings, and what to examine in the kernel
          content:
            application/json:
              schema:
                type: object
                properties:
                  items: { type: array, items: { $ref: '#/components/schemas/Finding' } }
                  underlay:
                    type: object
                    properties:
                      used: { type: boolean }
                      vxlanPort: { type: integer }
                      vtep: { type: string }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/events:
    get:
      summary: Events as they happen
      description: At most 32 watchers. One that is 4096 events behind loses the oldest, and gets a line of kind lost.
      parameters:
        - $ref: '#/components/parameters/vpn'
        - $ref: '#/components/parameters/peer'
        - $ref: '#/components/parameters/mac'
        - $ref: '#/components/parameters/ip'
      responses:
        '200':
          description: One event a line, without end
          content:
            application/x-ndjson:
              schema: { $ref: '#/components/schemas/Event' }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/openapi.yaml:
    get:
      summary: This description
      responses:
        '200': { description: OpenAPI 3.1 }
  /api/v1/withdraw:
    post:
      summary: Drain a customer, an interface or a whole PE
      security: [{ token: [] }, {}]
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Drain' }
      responses:
        '200': { $ref: '#/components/responses/Done' }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/restore:
    post:
      summary: Undo a drain
      security: [{ token: [] }, {}]
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Drain' }
      responses:
        '200': { $ref: '#/components/responses/Done' }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/unfreeze:
    post:
      summary: Thaw the frozen MACs and IPs that match
      security: [{ token: [] }, {}]
      requestBody:
        content:
          application/json:
            schema: { $ref: '#/components/schemas/Thaw' }
      responses:
        '200': { $ref: '#/components/responses/Done' }
        default: { $ref: '#/components/responses/Problem' }
  /api/v1/reload:
    post:
      summary: Read the configuration again
      security: [{ token: [] }, {}]
      requestBody:
        content:
          application/json:
            schema: { type: object, additionalProperties: false }
      responses:
        '200': { $ref: '#/components/responses/Done' }
        default: { $ref: '#/components/responses/Problem' }
  /actuator/health:
    get:
      summary: The same as readiness
      responses:
        '200': { $ref: '#/components/responses/Health' }
        '503': { $ref: '#/components/responses/Health' }
  /actuator/health/liveness:
    get:
      summary: Whether the daemon responds
      responses:
        '200': { $ref: '#/components/responses/Health' }
        '503': { $ref: '#/components/responses/Health' }
  /actuator/health/readiness:
    get:
      summary: Whether the node can forward
      responses:
        '200': { $ref: '#/components/responses/Health' }
        '503': { $ref: '#/components/responses/Health' }
  /actuator/prometheus:
    get:
      summary: Metrics
      responses:
        '200': { description: Prometheus's text format }
components:
  securitySchemes:
    token: { type: http, scheme: bearer }
  parameters:
    vpn: { name: vpn, in: query, description: A name or a VNI, schema: { type: string } }
    peer: { name: peer, in: query, description: The address of a session or a VTEP, schema: { type: string } }
    mac: { name: mac, in: query, schema: { type: string } }
    ip: { name: ip, in: query, schema: { type: string } }
    offset: { name: offset, in: query, schema: { type: integer, minimum: 0, default: 0 } }
    limit: { name: limit, in: query, schema: { type: integer, minimum: 1, maximum: 10000, default: 1000 } }
  responses:
    Done:
      description: What was done
      content:
        application/json:
          schema: { type: object, properties: { message: { type: string } } }
    Health:
      description: The state, and why if it is down
      content:
        application/json:
          schema:
            type: object
            properties:
              status: { enum: [UP, DOWN] }
              reasons: { type: array, items: { type: string } }
    Problem:
      description: >-
        RFC 9457 problem details. 400 bad argument, 401 wrong token, 403 forbidden, 404 unknown path or VPN,
        409 refused and nothing changed, 413 body over 16 KiB, 415 not JSON, 429 too many watchers, 503 busy.
      content:
        application/problem+json:
          schema:
            type: object
            properties:
              type: { type: string }
              title: { type: string }
              status: { type: integer }
              detail: { type: string }
              instance: { type: string }
  schemas:
    Page:
      type: object
      description: Rows keep their order only while the table does not change.
      properties:
        items: { type: array }
        next: { type: [integer, 'null'], description: The offset of the next page }
    Drain:
      type: object
      description: Exactly one of customer, interface and all. Without vpn it is for all VPNs.
      additionalProperties: false
      properties:
        customer: { type: integer, minimum: 1, maximum: 4294967295 }
        interface: { type: string }
        all: { type: boolean }
        vpn: { type: string }
        to: { type: string, description: The VTEP of the PE that is to take over }
    Thaw:
      type: object
      additionalProperties: false
      properties:
        vpn: { type: string }
        mac: { type: string }
        ip: { type: string }
    Event:
      type: object
      properties:
        time: { type: string, format: date-time }
        kind:
          enum: [peer-up, peer-down, new-source, unknown-destination, mac-installed, mac-evicted, move, conflict, frozen,
            withdrawal, customer, relay, refused, limit, lost]
        vpn: { type: [string, 'null'] }
        peer: { type: [string, 'null'] }
        mac: { type: [string, 'null'] }
        ip: { type: [string, 'null'] }
        detail: { type: string }
        lost: { type: integer, description: Only with the kind lost }
    Peer:
      type: object
      properties:
        address: { type: string }
        asn: { type: integer }
        routerId: { type: [string, 'null'] }
        kind: { type: string }
        state: { type: string }
        uptimeSeconds: { type: integer }
        onDemand: { type: boolean }
        bfd: { type: string }
        routes: { type: integer }
        pulls: { type: integer }
        bytesSent: { type: integer }
        lastError: { type: [string, 'null'] }
    Vpn:
      type: object
      properties:
        name: { type: string }
        vni: { type: integer }
        routeTarget: { type: string }
        forwarding: { type: string }
        defaultVia: { type: array, items: { type: string } }
        pes: { type: integer }
        localMacs: { type: integer }
        remoteMacs: { type: integer }
        limit: { type: [integer, 'null'] }
        drained: { type: boolean }
        problem: { type: [string, 'null'] }
    Mac:
      type: object
      properties:
        vpn: { type: string }
        mac: { type: string }
        state: { type: string }
        pe: { type: string }
        port: { type: [string, 'null'] }
        customer: { type: [integer, 'null'] }
        interface: { type: [string, 'null'] }
        sequence: { type: integer }
        sticky: { type: boolean }
        reason: { type: [string, 'null'] }
    Neighbor:
      type: object
      properties:
        vpn: { type: string }
        ip: { type: string }
        mac: { type: string }
        state: { type: string }
        pe: { type: string }
        port: { type: [string, 'null'] }
        reason: { type: [string, 'null'] }
    Route:
      type: object
      properties:
        type: { type: integer }
        rd: { type: string }
        mac: { type: [string, 'null'] }
        ip: { type: [string, 'null'] }
        esi: { type: [string, 'null'] }
        vni: { type: [integer, 'null'] }
        nextHop: { type: string }
        routeTargets: { type: array, items: { type: string } }
        sequence: { type: integer }
        peer: { type: string }
        status: { type: string }
        reason: { type: [string, 'null'] }
    Customer:
      type: object
      properties:
        vpn: { type: string }
        customer: { type: integer }
        pe: { type: string }
        interface: { type: [string, 'null'] }
        state: { type: string }
        preference: { type: integer }
        macs: { type: integer }
        esi: { type: string }
    Location:
      type: object
      properties:
        vpn: { type: string }
        mac: { type: string }
        pe: { type: string }
        port: { type: [string, 'null'] }
        customer: { type: [integer, 'null'] }
        addresses: { type: array, items: { type: string } }
        since: { type: [string, 'null'], format: date-time }
        moves: { type: array, items: { $ref: '#/components/schemas/Move' } }
    Move:
      type: object
      properties:
        time: { type: string, format: date-time }
        fromPe: { type: string }
        fromPort: { type: [string, 'null'] }
        toPe: { type: string }
        toPort: { type: [string, 'null'] }
    Finding:
      type: object
      properties:
        problem: { type: string }
        remedy: { type: string }
