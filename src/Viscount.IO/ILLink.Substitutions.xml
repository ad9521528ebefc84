<linker>
  <!-- In a trimmed program, GeoParquet is left out unless the program sets this switch to true. -->
  <assembly fullname="Viscount.IO" feature="Viscount.IO.GeoParquet" featurevalue="false" featuredefault="true">
    <type fullname="Viscount.IO.Gis.GeoParquetReader">
      <method signature="System.Boolean get_IsSupported()" body="stub" value="false" />
    </type>
  </assembly>
</linker>
