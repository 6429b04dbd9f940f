export { cutFlanks, nearestSites } from "./cut";
