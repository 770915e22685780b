shapewrightCase: 1
workflow: flow
label: OrderWorkflow
ignore:
  - id
packet:
  log: []
  total: 200
  coupon: x
steps:
  - step: price
    label: Price
    set:
      packet.total: 205
    append:
      packet.log:
        - priced
    unset:
      - packet.coupon
    next:
      - stamp
  - step: stamp
    set:
      packet.id: 0.7610089222906185
    returned: 0.7610089222906185
    next:
      - charge
  - step: charge
    set:
      packet.tried:
        $type: Date
        text: "1970-01-01T00:00:00.000Z"
    threw:
      name: RangeError
      message: too much
      classes:
        - Declined
        - RangeError
      fields:
        code: 51
    next:
      - sorry
  - step: sorry
    append:
      packet.log:
        - sorry 51
    next:
      - ship
  - step: ship
    set:
      packet.box:
        size: 1
    runs:
      - workflow: ship
        steps:
          - step: pack
            set:
              packet.box:
                size: 1
result:
  log:
    - priced
    - sorry 51
  total: 205
  id: 0.7610089222906185
  tried:
    $type: Date
    text: "1970-01-01T00:00:00.000Z"
  box:
    size: 1
