<configuration>
<feature name="A" manual="selected"/>
<feature name="B" automatic="unselected"/>
</configuration>
