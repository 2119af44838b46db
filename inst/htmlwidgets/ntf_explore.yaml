dependencies:
  - name: ntfnet-explorer
    version: 0.3.0
    src: htmlwidgets/explorer
    script:
      - model.js
      - elements.js
      - network.js
      - activity.js
      - moves.js
      - details.js
      - page.js
    stylesheet: explorer.css
