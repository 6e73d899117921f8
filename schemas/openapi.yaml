openapi: 3.1.0
info:
  title: Batchwright
  version: "1"
  description: |
    The API of `batchwright serve`; docs/server.md gives an overview. Bodies are JSON. Times are numbers in the plant's
    `time_unit`, counted from 0. Stages count from 1, and indices into lists from 0. Every string is plain text, never
    markup. Later versions may add fields, and entries at the end of a tuple.
security: [{}, {token: []}]
paths:
  /api/openapi.yaml:
    get:
      summary: This file
      responses:
        "200": {description: This file., content: {application/yaml: {}}}
  /api/workspace:
    get:
      summary: What there is to open
      responses:
        "200": {description: The folder's contents., content: {application/json: {schema: {$ref: "#/components/schemas/Workspace"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/diagnostics:
    post:
      summary: What is wrong in a plant's text. Nothing is stored
      requestBody:
        required: true
        content: {application/json: {schema: {type: object, required: [text], properties: {text: {type: string}}}}}
      responses:
        "200":
          description: Errors and warnings.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios:
    post:
      summary: Make a scenario of an example, another scenario, or a file
      description: A text with errors is taken, to be mended in the editor. A workbook with errors is refused.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewScenario"}}}
      responses:
        "201": {$ref: "#/components/responses/Scenario"}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      summary: A scenario, with its chart
      responses:
        "200": {$ref: "#/components/responses/Scenario"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Delete a scenario, and cancel its job. The user's own file is not touched
      responses:
        "204": {description: It is gone.}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/edits:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      summary: Change a scenario
      description: It is on disk before it is answered. While a job runs on the scenario, only `rename` and `save` are taken.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/Edit"}}}
      responses:
        "200": {$ref: "#/components/responses/Scenario"}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/plant:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      summary: The plant as text, and its orders as a table
      responses:
        "200": {description: The plant., content: {application/json: {schema: {$ref: "#/components/schemas/Plant"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/chart:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      summary: The chart of a front's point, or the chart as it differs from another scenario's
      parameters:
        - {name: point, in: query, schema: {type: integer}, description: "A point of the front, in place of the schedule."}
        - {name: against, in: query, schema: {type: string}, description: The scenario from which `changes` are counted.}
      responses:
        "200": {$ref: "#/components/responses/Chart"}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/tables:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      summary: Moved tasks, late orders with their reasons, units, resources, cost and impact
      responses:
        "200":
          description: Those that have rows.
          content: {application/json: {schema: {type: array, items: {$ref: "#/components/schemas/Table"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/batches/{index}:
    parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/index"}]
    get:
      summary: The route and profiles of one of the chart's `batches`, and why it is late
      responses:
        "200": {description: The batch., content: {application/json: {schema: {$ref: "#/components/schemas/Batch"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/rows/{index}:
    parameters: [{$ref: "#/components/parameters/id"}, {$ref: "#/components/parameters/index"}]
    get:
      summary: The work list of the unit or tank in one of the chart's `rows`
      responses:
        "200": {description: In order of time., content: {application/json: {schema: {$ref: "#/components/schemas/Table"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/front:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      summary: The front that a `pareto` job found for the present plant
      responses:
        "200": {description: The front., content: {application/json: {schema: {$ref: "#/components/schemas/Front"}}}}
        default: {$ref: "#/components/responses/Error"}
  /api/scenarios/{id}/files/{name}:
    parameters:
      - {$ref: "#/components/parameters/id"}
      - {name: name, in: path, required: true, schema: {type: string}, description: One of the scenario's `files`.}
    get:
      summary: Download the plant, the schedule or the front
      responses:
        "200": {description: An attachment., content: {application/octet-stream: {}}}
        default: {$ref: "#/components/responses/Error"}
  /api/jobs:
    post:
      summary: Begin to solve, to replan, or to find a front
      description: The result becomes a step of the scenario, which can be undone.
      requestBody:
        required: true
        content: {application/json: {schema: {$ref: "#/components/schemas/NewJob"}}}
      responses:
        "201": {$ref: "#/components/responses/Job"}
        default: {$ref: "#/components/responses/Error"}
  /api/jobs/{id}:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      summary: A job's progress
      responses:
        "200": {$ref: "#/components/responses/Job"}
        default: {$ref: "#/components/responses/Error"}
    delete:
      summary: Cancel a job, and drop what it has found
      responses:
        "200": {$ref: "#/components/responses/Job"}
        default: {$ref: "#/components/responses/Error"}
  /api/jobs/{id}/stop:
    parameters: [{$ref: "#/components/parameters/id"}]
    post:
      summary: Ask a job to end with its best result so far. It is `running` until it has
      responses:
        "200": {$ref: "#/components/responses/Job"}
        default: {$ref: "#/components/responses/Error"}
  /api/jobs/{id}/chart:
    parameters: [{$ref: "#/components/parameters/id"}]
    get:
      summary: The best schedule so far, while the job's `charts` is above 0
      responses:
        "200": {$ref: "#/components/responses/Chart"}
        default: {$ref: "#/components/responses/Error"}
components:
  securitySchemes:
    token: {type: http, scheme: bearer, description: "If the server has a token. A browser gets a cookie from `/?token=`."}
  parameters:
    id: {name: id, in: path, required: true, schema: {type: string, pattern: "^[a-z0-9-]+$"}}
    index: {name: index, in: path, required: true, schema: {type: integer, minimum: 0}}
  responses:
    Scenario: {description: The scenario., content: {application/json: {schema: {$ref: "#/components/schemas/Scenario"}}}}
    Chart: {description: The chart., content: {application/json: {schema: {$ref: "#/components/schemas/Chart"}}}}
    Job: {description: The job., content: {application/json: {schema: {$ref: "#/components/schemas/Job"}}}}
    Error: {description: Nothing was changed., content: {application/json: {schema: {$ref: "#/components/schemas/Error"}}}}
  schemas:
    Error:
      type: object
      required: [code, cause, fix, diagnostics, violations]
      properties:
        code:
          description: |
            `bad_request` 400, `token` 401, `foreign` 403, `not_found` 404, `too_large` 413, `busy` 429, `failed` 500.
            With 409: `conflict` (not in this state), `outdated` (the `revision` has passed), `confirm` (send `force`).
            With 422: `invalid` (see `diagnostics`), `broken_rule` (see `violations`).
          enum: [bad_request, token, foreign, not_found, conflict, outdated, confirm, too_large, invalid, broken_rule, busy, failed]
        cause: {type: string}
        fix: {type: string, description: May be empty.}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
        violations: {type: array, items: {$ref: "#/components/schemas/Violation"}}
    Diagnostic:
      type: object
      required: [severity, line, key, cause, fix]
      properties:
        severity: {enum: [error, warning]}
        line: {type: integer, description: From 1; 0 if it is not known.}
        key: {type: string, description: "Such as `orders[3].due`. Here lists count from 1."}
        cause: {type: string}
        fix: {type: string}
    Violation:
      type: object
      required: [rule, batch, stage, subject, message]
      properties:
        rule: {type: string, description: As in docs/check.md.}
        batch: {type: string, description: May be empty.}
        stage: {type: integer, description: 0 if it is no one stage's.}
        subject: {type: string}
        message: {type: string}
    Workspace:
      type: object
      required: [version, folder, opened, examples, scenarios, jobs]
      properties:
        version: {type: string}
        folder: {type: string}
        opened: {type: [string, "null"], description: The scenario of the plant that was named on the command line.}
        examples:
          type: array
          items: {type: object, required: [name, title], properties: {name: {type: string}, title: {type: string}}}
        scenarios:
          type: array
          items: {type: object, required: [id, name], properties: {id: {type: string}, name: {type: string}}}
        jobs: {type: array, items: {$ref: "#/components/schemas/Job"}, description: Those that are running.}
    NewScenario:
      type: object
      description: With one of `example`, `copy` and `file`.
      properties:
        name: {type: string, description: Made up if it is left out.}
        example: {type: string}
        copy: {type: string, description: "A scenario's id. The copy has its plant and schedule, and no history."}
        file:
          type: object
          description: YAML, JSON, an Excel workbook, or B2MML if the name ends in `.xml`.
          required: [name, base64]
          properties: {name: {type: string}, base64: {type: string}}
    Scenario:
      type: object
      required: [id, name, revision, plant_revision, undo, redo, source, job, diagnostics, objective, objectives, status,
                 findings, stale, violations, pins, has_front, files, chart]
      properties:
        id: {type: string}
        name: {type: string}
        revision: {type: integer, description: It rises with each change.}
        plant_revision: {type: integer, description: It differs whenever the plant's text does.}
        undo: {type: [string, "null"], description: The step that `undo` would take back.}
        redo: {type: [string, "null"]}
        source:
          type: [object, "null"]
          description: The user's own file, if the server was started on it. Only `save` writes it.
          required: [path, unsaved, changed_on_disk]
          properties: {path: {type: string}, unsaved: {type: boolean}, changed_on_disk: {type: boolean}}
        job: {type: [string, "null"], description: The id of the job that is running on it.}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}, description: Of the plant's text.}
        objective: {type: [string, "null"], description: "That of the last solve, or else the plant's."}
        objectives: {type: array, items: {type: string}, description: Those that a job may ask for.}
        status: {enum: [none, optimal, feasible, infeasible, unknown], description: "`none` until it is solved."}
        findings:
          type: array
          items: {$ref: "#/components/schemas/Finding"}
          description: The summary, with what the last step moved and its notes; or the conflict and its cures.
        stale:
          type: boolean
          description: The plant has changed, and the schedule does not fit it. The chart shows the plant as it was.
        violations: {type: array, items: {$ref: "#/components/schemas/Violation"}, description: The first of a stale schedule.}
        pins:
          type: array
          items:
            type: object
            required: [batch, stage, unit, start]
            properties:
              batch: {type: string}
              stage: {type: integer}
              unit: {type: [string, "null"]}
              start: {type: [number, "null"]}
        has_front: {type: boolean}
        files:
          type: array
          description: What can be downloaded now. A MILP is refused as `invalid` if it cannot hold the plant's rules.
          items: {type: object, required: [name, title], properties: {name: {type: string}, title: {type: string}}}
        chart: {oneOf: [{$ref: "#/components/schemas/Chart"}, {type: "null"}]}
    Finding:
      type: object
      required: [topic, headline, detail, items, total]
      properties:
        topic: {type: string}
        headline: {type: string}
        detail: {type: string}
        items: {type: array, items: {type: string}}
        total: {type: integer, description: How many items there are in all.}
    Edit:
      type: object
      required: [type]
      description: |
        | `type` | fields | does |
        | --- | --- | --- |
        | `plant` | `text` | Replaces the plant's text, even if it has errors |
        | `orders` | `orders` | Replaces the orders, and keeps the rest of the text. Refused if any has an error |
        | `move` | `batch`, `stage`, `unit` or `start` or both | Moves a task as near as the rules allow, and retimes the rest. Its pin goes with it |
        | `pin` | `batch`, `stage` | Pins a task's unit and start. With no `stage`, those of every stage |
        | `unpin` | `batch`, `stage` | With no `stage`, every stage. With no `batch`, every pin |
        | `adopt` | `point` | Takes a point of the front as the schedule |
        | `undo`, `redo` | | |
        | `rename` | `name` | |
        | `save` | `force` | Writes the plant to `source`. Without `force`, refused if that would lose anything |
        | `reload` | | Reads `source` again |
      properties:
        type: {enum: [plant, orders, move, pin, unpin, adopt, undo, redo, rename, save, reload]}
        revision: {type: integer, description: "If it is given, and is not the scenario's, the edit is refused."}
        text: {type: string}
        orders: {type: array, items: {$ref: "#/components/schemas/Order"}}
        batch: {type: string}
        stage: {type: integer}
        unit: {type: string}
        start: {type: number}
        point: {type: integer}
        name: {type: string}
        force: {type: boolean}
    Order:
      type: object
      description: Column -> cell, as the plant file would have it, so a date will do. An empty cell is left out of the file.
      additionalProperties: {type: string}
    Plant:
      type: object
      required: [plant_revision, text, diagnostics, products, units, order_columns, orders]
      properties:
        plant_revision: {type: integer}
        text: {type: string}
        diagnostics: {type: array, items: {$ref: "#/components/schemas/Diagnostic"}}
        products: {type: array, items: {type: string}}
        units: {type: array, items: {type: string}, description: Units and tanks.}
        order_columns: {type: array, items: {type: string}}
        orders:
          type: [array, "null"]
          items: {$ref: "#/components/schemas/Order"}
          description: Null if the text has errors, or is a network's, whose orders belong to its materials.
    Chart:
      type: object
      description: A schedule that has passed the checker, ready to draw. An index of -1 is none.
      required: [network, start, time_unit, seconds_per_unit, window, now, caption, figures, rows, products, kinds, labels,
                 batches, tasks, unit_sets, marks, curves, changes]
      properties:
        network: {type: boolean, description: "If so, a product is a task, and a batch is one run. It has no pins or replanning."}
        start: {type: [string, "null"], description: "The wall clock at 0, such as `2026-03-02T06:00:00`. There are no time zones."}
        time_unit: {enum: [min, h, d]}
        seconds_per_unit: {type: number}
        window: {type: array, items: {type: number}, minItems: 2, description: From and to.}
        now: {type: [number, "null"], description: Of the last replanning.}
        caption: {type: string}
        figures:
          type: array
          description: The objective comes first.
          items:
            type: object
            required: [name, heading, value, text, better]
            properties:
              name: {type: string}
              heading: {type: string, description: With its unit.}
              value: {type: number}
              text: {type: string}
              better: {enum: [lower, higher]}
        rows:
          type: array
          description: Units, tanks, resources and stocks, in that order.
          items:
            type: object
            required: [name, kind, top]
            properties:
              name: {type: string}
              kind: {enum: [unit, tank, resource, stock]}
              top: {type: number, description: The level that fills the row.}
        products:
          type: array
          items:
            type: object
            required: [name, colour, pale, dark]
            properties:
              name: {type: string}
              colour: {type: string, description: As `#rrggbb`; that of the program's other charts.}
              pale: {type: string}
              dark: {type: boolean, description: A label on `colour` must be white.}
        kinds:
          type: array
          description: The kinds of mark that occur, in the order of a legend.
          items:
            type: object
            required: [id, label]
            properties:
              id: {enum: [prepare, load, process, wait, unload, pause, tank, cleaning, closed, down, demand, capacity, rate,
                          hold, delivery, shipment, late]}
              label: {type: string}
        labels: {type: array, items: {type: string}, description: The texts of marks.}
        batches:
          type: array
          items:
            type: array
            prefixItems:
              - {title: id, type: string}
              - {title: product, type: integer}
              - {title: order, type: [string, "null"]}
              - {title: late_by, type: number, description: Of its order; 0 if that is on time.}
              - {title: due, type: [number, "null"], description: Of its order.}
        tasks:
          type: array
          description: What can be picked and moved; by batch, and then by stage.
          items:
            type: array
            prefixItems:
              - {title: batch, type: integer}
              - {title: stage, type: integer}
              - {title: row, type: integer}
              - {title: start, type: number}
              - {title: end, type: number}
              - {title: units, type: integer, description: In `unit_sets`.}
              - {title: flags, type: integer, description: "The sum of 1: pinned; 2: started before `now`; 4: has a profile."}
        unit_sets:
          type: array
          items: {type: array, items: {type: integer}}
          description: The rows of the units that a recipe allows for a stage.
        marks:
          type: array
          description: In the order in which to paint them. One of no length is a tick.
          items:
            type: array
            prefixItems:
              - {title: kind, type: integer, description: In `kinds`.}
              - {title: row, type: integer}
              - {title: from, type: number}
              - {title: to, type: number}
              - {title: task, type: integer, description: "For a stay in a tank, the task ahead of it."}
              - {title: product, type: integer, description: It gives the colour.}
              - title: level
                type: number
                description: Of `demand`, `capacity` and `rate`, against the row's `top`. Of a `cleaning`, the number of its method.
              - {title: label, type: integer, description: In `labels`.}
        curves:
          type: array
          description: The levels of a network's stocks and tanks.
          items:
            type: object
            required: [row, product, points]
            properties:
              row: {type: integer}
              product: {type: integer}
              points:
                type: array
                description: Time and level. It is straight between them, and a repeated time is a jump.
                items: {type: array, items: {type: number}, minItems: 2}
        changes:
          type: [object, "null"]
          description: What the last move or replanning changed, or the difference from `against`.
          required: [moved, added, dropped]
          properties:
            moved:
              type: array
              items:
                type: array
                prefixItems:
                  - {title: task, type: integer}
                  - {title: old_row, type: integer}
                  - {title: old_start, type: number}
                  - {title: old_end, type: number}
            added: {type: array, items: {type: integer}, description: In `batches`.}
            dropped: {type: array, items: {type: string}, description: The ids of batches.}
    Table:
      type: object
      required: [heading, columns, rows, total]
      properties:
        heading: {type: string}
        columns:
          type: array
          items: {type: object, required: [heading, numeric], properties: {heading: {type: string}, numeric: {type: boolean}}}
        rows:
          type: array
          items:
            type: object
            required: [cells, stressed, follows]
            properties:
              cells: {type: array, items: {type: string}}
              stressed: {type: boolean}
              follows: {type: string, description: "The batch, order or product that the row is about; may be empty."}
        total: {type: integer, description: How many rows there are in all.}
    Batch:
      type: object
      required: [id, facts, why_late, route, profiles]
      properties:
        id: {type: string}
        facts:
          type: array
          description: A heading and a text each, for its product, order, amount, due date and the like.
          items: {type: array, items: {type: string}, minItems: 2}
        why_late: {type: [string, "null"]}
        route: {$ref: "#/components/schemas/Table", description: A row for each stage.}
        profiles:
          type: array
          items:
            type: object
            required: [stage, title, time, series]
            properties:
              stage: {type: integer}
              title: {type: string}
              time: {type: array, items: {type: number}, description: From the start of processing. A repeated time is a step.}
              series:
                type: array
                items:
                  type: object
                  required: [name, kind, values]
                  properties:
                    name: {type: string}
                    kind: {enum: [control, state]}
                    values: {type: array, items: {type: number}}
    Front:
      type: object
      required: [objectives, exact, points, nearest_utopia, farthest_from_nadir, notes]
      properties:
        objectives:
          type: array
          items:
            type: object
            required: [name, heading, better]
            properties: {name: {type: string}, heading: {type: string}, better: {enum: [lower, higher]}}
        exact: {type: boolean}
        points: {type: array, items: {type: array, items: {type: number}}, description: In the order of the objectives.}
        nearest_utopia: {type: integer}
        farthest_from_nadir: {type: integer}
        notes: {type: array, items: {type: string}}
    NewJob:
      type: object
      required: [scenario, type]
      properties:
        scenario: {type: string}
        type: {enum: [solve, reschedule, pareto]}
        time_limit: {type: number, description: "Seconds. With neither limit, it ends when it ceases to gain."}
        work_limit: {type: integer}
        threads: {type: integer}
        seed: {type: integer}
        objective: {type: string, description: For `solve` and `reschedule`.}
        fresh: {type: boolean, description: For `solve`. Otherwise it starts from the present schedule.}
        events:
          type: object
          description: For `reschedule`, as schemas/events.schema.json has them. Numbers and dates may be given as text.
        prices:
          type: object
          description: For `reschedule`.
          properties:
            moved_start: {type: number}
            moved_time: {type: number}
            changed_unit: {type: number}
            changed_order: {type: number}
        objectives: {type: array, items: {type: string}, description: For `pareto`; two or three.}
        most_points: {type: integer, description: "For `pareto`; 100 if it is left out."}
    Job:
      type: object
      required: [id, scenario, type, state, seconds, objective, best, bound, gap, points, trace, charts, error]
      properties:
        id: {type: string}
        scenario: {type: string}
        type: {enum: [solve, reschedule, pareto]}
        state: {enum: [running, done, failed, cancelled], description: "Once it is not `running`, the scenario has its result."}
        seconds: {type: number}
        objective: {type: string, description: Empty for `pareto`.}
        best: {type: [number, "null"]}
        bound: {type: [number, "null"]}
        gap: {type: [number, "null"], description: As a share.}
        points: {type: integer, description: Of the front so far.}
        trace:
          type: array
          description: Seconds, best and bound, at each change.
          items: {type: array, items: {type: [number, "null"]}, minItems: 3}
        charts: {type: integer, description: It rises whenever the job's `chart` has a better schedule.}
        error: {oneOf: [{$ref: "#/components/schemas/Error"}, {type: "null"}]}
