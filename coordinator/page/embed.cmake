# Puts the style and the scripts into page.html, and writes the whole as a C string to OUTPUT.
file(READ ${CMAKE_CURRENT_LIST_DIR}/page.html page)
foreach(part page.css dom.js layout.js formats.js history.js colors.js phases.js pixels.js drawing.js chart.js
             legend.js inspector.js player.js main.js)
  file(READ ${CMAKE_CURRENT_LIST_DIR}/${part} text)
  string(REPLACE "{{${part}}}" "${text}" page "${page}")
endforeach()
string(HEX "${page}" digits)
string(REGEX REPLACE "(..)" "(char)0x\\1," characters "${digits}")
file(WRITE ${OUTPUT} "const char page_template[] = {${characters}0};\n")
