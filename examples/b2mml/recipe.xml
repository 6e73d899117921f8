<?xml version="1.0" encoding="UTF-8"?>
<!-- The elements are not in the order of the chart: React (Heat beside Dose, then Hold), and then Pack. -->
<b:BatchInformation xmlns:b="http://www.mesa.org/xml/B2MML">
  <b:MasterRecipe>
    <b:ID>MR-7</b:ID>
    <b:Header><b:ProductID>007</b:ProductID><b:BatchSize><b:Nominal>500</b:Nominal></b:BatchSize></b:Header>
    <b:Formula>
      <b:Parameter><b:ID>packing</b:ID><b:Value><b:ValueString>0.5</b:ValueString><b:UnitOfMeasure>HUR</b:UnitOfMeasure></b:Value></b:Parameter>
      <b:Parameter><b:ID>sugar</b:ID><b:Value><b:ValueString>40</b:ValueString><b:UnitOfMeasure>kg</b:UnitOfMeasure></b:Value></b:Parameter>
    </b:Formula>
    <b:ProcedureLogic>
      <b:Link><b:FromID><b:FromIDValue>T</b:FromIDValue></b:FromID><b:ToID><b:ToIDValue>S2</b:ToIDValue></b:ToID></b:Link>
      <b:Link><b:FromID><b:FromIDValue>S1</b:FromIDValue></b:FromID><b:ToID><b:ToIDValue>T</b:ToIDValue></b:ToID></b:Link>
      <b:Step><b:ID>S2</b:ID><b:RecipeElementID>Pack</b:RecipeElementID></b:Step>
      <b:Step><b:ID>S1</b:ID><b:RecipeElementID>React</b:RecipeElementID></b:Step>
    </b:ProcedureLogic>
    <b:RecipeElement>
      <b:ID>Pack</b:ID>
      <b:RecipeElementType>UnitProcedure</b:RecipeElementType>
      <b:EquipmentRequirement><b:ID>Lines</b:ID></b:EquipmentRequirement>
      <b:Parameter><b:ID>packing</b:ID></b:Parameter>
    </b:RecipeElement>
    <b:RecipeElement>
      <b:ID>React</b:ID>
      <b:RecipeElementType>UnitProcedure</b:RecipeElementType>
      <b:ActualEquipmentID>Rührkessel 2</b:ActualEquipmentID>
      <b:ProcedureLogic>
        <b:Link><b:ID>join</b:ID><b:LinkType>ParallelConvergent</b:LinkType></b:Link>
        <b:Link><b:FromID><b:FromIDValue>A</b:FromIDValue></b:FromID><b:ToID><b:ToIDValue>join</b:ToIDValue></b:ToID></b:Link>
        <b:Link><b:FromID><b:FromIDValue>B</b:FromIDValue></b:FromID><b:ToID><b:ToIDValue>join</b:ToIDValue></b:ToID></b:Link>
        <b:Link><b:FromID><b:FromIDValue>join</b:FromIDValue></b:FromID><b:ToID><b:ToIDValue>C</b:ToIDValue></b:ToID></b:Link>
        <b:Step><b:ID>A</b:ID><b:RecipeElementID>Heat</b:RecipeElementID></b:Step>
        <b:Step><b:ID>B</b:ID><b:RecipeElementID>Dose</b:RecipeElementID></b:Step>
        <b:Step><b:ID>C</b:ID><b:RecipeElementID>Hold</b:RecipeElementID></b:Step>
      </b:ProcedureLogic>
      <b:RecipeElement><b:ID>Heat</b:ID><b:Parameter><b:Value><b:ValueString>45</b:ValueString><b:UnitOfMeasure>min</b:UnitOfMeasure></b:Value></b:Parameter></b:RecipeElement>
      <b:RecipeElement><b:ID>Dose</b:ID><b:Parameter><b:Value><b:ValueString>600</b:ValueString><b:UnitOfMeasure>s</b:UnitOfMeasure></b:Value></b:Parameter></b:RecipeElement>
      <b:RecipeElement><b:ID>Hold</b:ID><b:Parameter><b:Value><b:ValueString>PT2H</b:ValueString></b:Value></b:Parameter></b:RecipeElement>
    </b:RecipeElement>
  </b:MasterRecipe>
  <b:EquipmentElement>
    <b:ClassInstanceAssociation><b:ClassEquipmentID>Lines</b:ClassEquipmentID><b:MemberEquipmentID>L1</b:MemberEquipmentID></b:ClassInstanceAssociation>
    <b:ClassInstanceAssociation><b:ClassEquipmentID>Lines</b:ClassEquipmentID><b:MemberEquipmentID>L2</b:MemberEquipmentID></b:ClassInstanceAssociation>
  </b:EquipmentElement>
</b:BatchInformation>
