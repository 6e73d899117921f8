<?xml version="1.0" encoding="UTF-8"?>
<ProductionSchedule xmlns="http://www.mesa.org/xml/B2MML-V0600">
  <ID>Week 10</ID>
  <StartTime>2026-03-02T06:00:00+01:00</StartTime>
  <ProductionRequest>
    <ID>4711</ID>
    <StartTime>2026-03-02T07:00:00.000Z</StartTime>
    <EndTime>2026-03-03T06:00:00+01:00</EndTime>
    <Priority>2</Priority>
    <SegmentRequirement>
      <ProcessSegmentID>Mix</ProcessSegmentID>
      <Duration>PT1H30M</Duration>
      <EquipmentRequirement><EquipmentID>M1</EquipmentID><EquipmentID>M2</EquipmentID></EquipmentRequirement>
    </SegmentRequirement>
    <SegmentRequirement>
      <ProcessSegmentID>Fill</ProcessSegmentID>
      <MaterialProducedRequirement>
        <MaterialDefinitionID>Soup &amp; more</MaterialDefinitionID>
        <Quantity><QuantityString>1200.000</QuantityString></Quantity>
      </MaterialProducedRequirement>
    </SegmentRequirement>
  </ProductionRequest>
</ProductionSchedule>
