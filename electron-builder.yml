# Run `npm run build`, then `npx electron-builder`, on the system and processor that the package is for:
# npm installs only that platform's TypeScript, esbuild and oxc-parser binaries.
appId: org.shapewright.app
productName: Shapewright
directories:
  output: release
files:
  - dist/main/**
  - dist/renderer/**
  - docs/*.md
  - runtime/**
  - samples/**
  - "!samples/**/*.test.ts"
  - LICENSE

# No archive. TypeScript and esbuild are native programs, which can neither be spawned from inside one
# nor read the declarations in it.
asar: false
# electron-builder drops .d.ts files from node_modules, but shapes are checked against TypeScript's and Node's.
onNodeModuleFile: ./scripts/keep-declarations.mjs
# The native dependencies come prebuilt, and do not depend on Electron's version.
npmRebuild: false

fileAssociations:
  - ext: shapes
    name: Shapewright diagram
    description: Shapewright diagram
    mimeType: application/x-shapewright
    role: Editor

linux:
  target: [AppImage, tar.gz]
  category: Development
  icon: renderer/public/icon.svg
mac:
  target: [dmg, zip]
  category: public.app-category.developer-tools
  icon: renderer/public/icon.svg
win:
  target: [nsis]
  icon: renderer/public/icon.svg
nsis:
  # electron-builder registers file associations only for an installation for all users.
  perMachine: true
  oneClick: false
