<?xml version="1.0" encoding="UTF-8"?>
<mime-info xmlns="http://www.freedesktop.org/standards/shared-mime-info">
  <mime-type type="application/x-quern-project">
    <comment>Quern project</comment>
    <sub-class-of type="application/zip"/>
    <icon name="quern"/>
    <glob pattern="*.quern"/>
  </mime-type>
</mime-info>
